"""The figures of Chapter 3."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

import mixclf
from mixclf import display, example
from mixclf.display._widget import Widget
from mixclf.experiments.baselines import coordinate_cost

from .._drawing import plus_or_minus, show_costs
from .._example import bits_in_two_supports
from .._types import Array


def three_costs() -> None:
    """Compare the bits in the supports with the queries of two methods."""
    paper = mixclf.plan_support(n=1000, k=5, n_components=2).n_queries
    obvious = coordinate_cost(1000, 5, 2, failure_probability=1e-6)
    show_costs(
        {
            "bits in the answer": bits_in_two_supports(1000, 5),
            "one coordinate at a time": obvious,
            "the paper's method": paper,
        },
        "queries",
        f"At this size the paper's method takes {paper:,} queries, far more "
        "than the obvious one.",
    )


def shares_settle() -> None:
    """Follow the share of −1s as a query is repeated, for each count."""
    rng = np.random.default_rng(0)
    repeats = np.arange(1, 3001)
    fig, axes = display.figure(2, size=(6.6, 2.5), sharey=True)
    for ax, ell in zip(axes, (2, 5), strict=True):
        for count in range(ell + 1):
            minus = rng.random(len(repeats)) < count / ell
            ax.axhline(count / ell, color=display.GREY, ls=":", lw=1)
            ax.semilogx(
                repeats, minus.cumsum() / repeats, color="black", lw=1.2
            )
        ax.set(xlabel="repeats", xlim=(3, 3000), title=f"ℓ = {ell}")
    axes[0].set_ylabel("share of −1s so far")
    display.show(
        fig,
        "One curve for each possible count. With more vectors the levels are "
        "closer, and take longer to tell apart.",
        alt="Wobbling curves settle on three levels at the left, and on six "
        "closer levels at the right.",
    )


def rows_and_columns_as_groups() -> Widget:
    """Show group testing on a square, with more and more used coordinates."""
    frames = []
    for n_used in (1, 2, 3):
        used = np.isin(np.arange(100), [36, 12, 78][:n_used]).reshape(10, 10)
        across, down = used.any(axis=1), used.any(axis=0)
        suspects = np.outer(across, down)
        fig, ax = display.figure(size=(3, 3))
        display.draw_matrix(
            ax,
            np.logical_or.outer(across, down),
            colors=np.where(
                used,
                display.COLORS[0],
                np.where(suspects, display.ACCENT, "#CCCCCC"),
            ),
            text=np.where(suspects & ~used, "?", ""),
            xticks=[],
            yticks=[],
            aspect="equal",
        )
        wrong = np.sum(suspects & ~used)
        caption = (
            "The grey groups contain a used coordinate (blue). The other groups "
            "are cleared, which leaves "
            + (f"{wrong} unused ones in doubt (?)." if wrong else "only that.")
        )
        frames.append(display.Frame(fig, caption, label=f"{n_used} used"))
    return display.explorer(
        "Twenty tests for a hundred coordinates",
        frames,
        alt="A square of a hundred cells. Grey lines run through each blue "
        "cell, and a question mark stands wherever else two of them cross.",
    )


def _draw_queries(queries: Array, names: Sequence[str]) -> Figure:
    """Draw the running example, some queries, and each vector's signs."""
    vectors = example.vectors()
    fig, ((top, corner), (left, right)) = display.figure(
        2,
        2,
        size=(6.6, 1.7 + 0.33 * len(queries)),
        width_ratios=[10, 4.4],
        height_ratios=[2, len(queries)],
    )
    corner.set_axis_off()
    display.draw_vectors(top, vectors, text=None, xlabel="", xticks=[])
    huge = queries > 1e9
    words = np.where(queries == 0, "", np.char.mod("%g", queries))
    display.draw_matrix(
        left,
        queries,
        text=np.where(huge, "Inf", words),
        colors=np.where(huge, display.ACCENT, display.GREY),
        yticks=names,
        xlabel="coordinate",
    )
    scores = queries @ vectors.T
    pinned = np.where(np.abs(scores) > 1e9, " pinned", "")
    display.draw_matrix(
        right,
        np.ones_like(scores),
        text=np.char.add(plus_or_minus(scores >= 0), pinned),
        colors=display.COLORS[:2],
        xticks=[r"$\beta^0$", r"$\beta^1$"],
        yticks=[],
        xlabel="says",
    )
    return fig


def pinning() -> None:
    """Show four queries in which a huge entry fixes orange's sign."""
    queries = np.zeros((4, 10))
    queries[:, [1, 3, 6]] = [[1, -1, 2], [-2, 1, 1], [1, 2, -1], [2, 1, 1]]
    queries[:, 4] = 1e30
    display.show(
        _draw_queries(queries, [f"query {i}" for i in range(4)]),
        "Top: the two supports. Below: four queries, with each vector's sign on "
        "the right. Inf pins orange at −, so only blue's sign varies.",
        alt="Four queries with Inf at coordinate 4, which only the orange "
        "vector uses. Orange says minus to all four, and blue says plus, "
        "minus, minus, plus.",
    )


def guessing_the_pins() -> None:
    """Show one query under three guesses at where the pins belong."""
    guesses = np.tile([1.0, -2, 1, 1, 2, -1, 1, 2, -1, 1], (3, 1))
    for row, pins in zip(guesses, ([0, 7], [1, 8], [4, 9]), strict=True):
        row[pins] = 1e30
    display.show(
        _draw_queries(guesses, ["pins neither", "pins both", "lucky"]),
        "One query under three guesses at where to put Inf. Only the last "
        "pins the orange vector and leaves the blue one free.",
        alt="Three copies of one query, with Inf at coordinates 0 and 7, at "
        "1 and 8, and at 4 and 9.",
    )


def walk_between_queries() -> None:
    """Plot both inner products on the way from one query to another."""
    a, b = np.array([0.9, 0.15]), np.array([0.15, 0.9])
    worlds = {
        "one vector says + to both": [[1, 0.7], [-0.5, -1]],
        "each vector says + to one": [[1, -0.3], [-1, 0.6]],
    }
    steps = np.linspace(0, 1, 401)
    fig, axes = display.figure(2, size=(6.6, 2.6), sharey=True)
    for ax, (title, world) in zip(axes, worlds.items(), strict=True):
        scores = (np.outer(1 - steps, a) + np.outer(steps, b)) @ np.transpose(
            world
        )
        agree = scores.prod(axis=1) > 0
        ax.fill_between(
            steps, -1.1, 1.1, where=agree, color=display.ACCENT, alpha=0.4
        )
        ax.axhline(0, color="black", lw=0.8)
        ax.plot(steps, scores, lw=2)
        ax.set_xticks([0, 1], ["$a$", "$b$"])
        ax.set(
            title=title, xlabel="the walk", ylim=(-1.1, 1.1), yticks=[-1, 0, 1]
        )
    axes[0].set_ylabel("inner product")
    display.show(
        fig,
        "On the left the count never changes. On the right the vectors swap "
        "sides, and agree for a short stretch (yellow).",
        alt="At the left, one line stays above zero and the other below. At "
        "the right they cross zero at slightly different places.",
    )


def cost_against_n() -> None:
    """Plot the proven queries of the two ways to find the supports."""
    k, ell = 5, 2
    sizes = np.geomspace(100, 1e8, 241).round().astype(int).tolist()
    paper = [mixclf.plan_support(n, k, ell).n_queries for n in sizes]
    obvious = [coordinate_cost(n, k, ell, min(1 / n**2, 1e-6)) for n in sizes]
    crossing = sizes[np.argmax(np.less(paper, obvious))]
    fig, ax = display.figure(size=(5.6, 2.9))
    ax.loglog(sizes, paper, color="black", label="the paper's method")
    ax.loglog(
        sizes,
        obvious,
        "--",
        color=display.GREY,
        label="one coordinate at a time",
    )
    ax.set(xlabel="coordinates n", ylabel="queries for the supports")
    ax.legend()
    display.show(
        fig,
        f"For k = {k} and ℓ = {ell}, the paper's method needs fewer queries "
        f"from about n = {round(crossing, -4):,}, and its curve is nearly flat.",
        alt="A nearly level curve near a hundred million is crossed by a "
        "steadily rising one.",
    )
