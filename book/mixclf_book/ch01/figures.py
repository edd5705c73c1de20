"""The figures of Chapter 1."""

from collections.abc import Sequence

import numpy as np

from mixclf import display, example
from mixclf.experiments import Growth

from .._drawing import legend_beside, show_vectors
from .._types import Array


def error_against_queries(budgets: Array, errors: Array) -> None:
    """Plot one classifier's median error beside its bound."""
    fig, ax = display.figure(size=(5, 2.8))
    ax.loglog(budgets, errors, "o-", color="black", label="measured")
    bound = np.pi * (1 - 0.25 ** (1 / budgets))
    ax.loglog(budgets, bound, "--", color=display.GREY, label="bound")
    growth = Growth("m", list(budgets), list(errors), list(bound))
    low, high = growth.interval
    ax.set(xlabel="queries m", ylabel="median error")
    ax.legend()
    display.show(
        fig,
        "With one classifier, ten times the queries give a tenth of the error. "
        f"The slope is {growth.powers[0]:.2f} (95% interval {low:.2f} to "
        f"{high:.2f}).",
        alt="On log–log axes the median error is a straight line of slope "
        "about −1, under its bound.",
    )


def mixed_replies(points: Array, mixed: Array, lines: Array) -> None:
    """Show the replies of two classifiers, without and with their lines."""
    fig, axes = display.figure(2, size=(6.6, 3.3))
    for ax in axes:
        display.draw_replies(ax, points, mixed)
    display.draw_lines(axes[1], lines)
    axes[0].set_title("what we see")
    axes[1].set_title("what is hidden")
    legend_beside(axes[1], title="reply")
    display.show(
        fig,
        "Two lines make four wedges: one all +, one all −, and two where the "
        "coin decides.",
        alt="Pluses fill the top wedge, circles the bottom one, and both mix "
        "at the sides.",
    )


def walk_round_the_circle(
    degrees: Array, share: Sequence[float], lines: Array
) -> None:
    """Plot the share of −1s in each direction, and mark the hidden lines."""
    fig, ax = display.figure(size=(6.6, 2.5))
    ax.plot(degrees, share, "o", ms=3, color="black")
    for line, color in zip(lines, display.COLORS, strict=False):
        direction = np.degrees(np.arctan2(line[1], line[0]))
        for crossing in (direction + 90, direction + 270):
            ax.axvline(crossing % 360, color=color, lw=1)
    ax.set(xlabel="direction of the query (degrees)", ylabel="share of −1s")
    ax.set(xticks=range(0, 361, 90), yticks=[0, 0.5, 1])
    display.show(
        fig,
        "The share of −1s takes a step wherever the walk crosses a hidden line "
        "(in colour).",
        alt="A staircase around the circle, with levels at one half, zero, one "
        "half and one.",
    )


def two_worlds() -> None:
    """Show two mixtures that give the same counts on two queries."""
    pair_of_queries = np.array([[0.9, 0.15], [0.15, 0.9]])
    worlds = {
        "blue says + to both": [[1, 0.7], [-0.5, -1]],
        "each says + to one": [[1, -0.6], [-0.5, 1]],
    }
    fig, axes = display.figure(2, size=(6.6, 3.2))
    for ax, (title, world) in zip(axes, worlds.items(), strict=True):
        display.draw_lines(ax, world)
        for name, point in zip("ab", pair_of_queries, strict=True):
            signs = np.sign(np.array(world) @ point)
            ax.plot(*point, "o", color="black")
            ax.text(point[0] - 0.14, point[1], f"${name}$", va="center")
            for t, sign in enumerate(signs):
                place = point + np.array([0.13 * t - 0.13, -0.2])
                ax.text(
                    *place,
                    "+" if sign > 0 else "−",
                    c=display.COLORS[t],
                    weight="bold",
                    size=13,
                )
        ax.set_title(title)
    display.show(
        fig,
        "Two different worlds. In both, a and b each get one + and one −.",
        alt="On the left, blue says plus at both points and orange says "
        "minus at both. On the right, blue says plus only at a, and orange "
        "only at b.",
    )


def running_example() -> None:
    """Show the two vectors that the book keeps coming back to."""
    show_vectors(
        example.vectors(),
        "The running example. Only the orange vector uses coordinate 4.",
        alt="Vector 0 has entries 2/3, −2/3 and 1/3 at coordinates 1, 3 and 6. "
        "Vector 1 has 2/3, −2/3 and 1/3 at coordinates 3, 4 and 8.",
        columns=[4],
    )
