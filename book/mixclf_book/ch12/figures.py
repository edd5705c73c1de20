"""The figures of Chapter 12."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import mixclf
from mixclf import display
from mixclf.display._widget import Widget

from .._drawing import legend_above
from .._marking import unit_rows
from .._types import Array


def paper_and_service() -> None:
    """Show replies from the paper's oracle beside those of a real service."""
    lines = np.array([[0.9, 0.45], [-0.8, 0.6]])
    rng = np.random.default_rng(0)
    points = rng.uniform(-1, 1, (260, 2))
    fig, axes = display.figure(2, size=(6.4, 3.2))
    for ax, title, weight, offsets, flip in (
        (axes[0], "the paper's oracle", 0.5, np.zeros(2), 0),
        (axes[1], "a real service", 0.7, np.array([0.3, -0.25]), 0.05),
    ):
        who = (rng.random(len(points)) > weight).astype(int)
        said = np.sign((points * lines[who]).sum(axis=1) + offsets[who])
        said[rng.random(len(points)) < flip] *= -1
        display.draw_replies(ax, points, said)
        for line, offset, color in zip(
            lines, offsets, display.COLORS, strict=False
        ):
            ax.axline(
                (0, -offset / line[1]), slope=-line[0] / line[1], color=color
            )
        ax.set(title=title, xlim=(-1.05, 1.05), ylim=(-1.05, 1.05))
    display.show(
        fig,
        "On the right the lines miss the origin, blue speaks more often than "
        "orange, and even where they agree a reply can be wrong.",
        alt="Two squares of pluses and circles, each crossed by two lines. "
        "On the left the top wedge has only pluses and the bottom one only "
        "circles. On the right the side wedges are lopsided, and there are a "
        "few strays.",
    )


def likelihood_hill(
    planes: Array, log_likelihood: Callable[[Array, list[float]], float]
) -> Widget:
    """Plot the likelihood of (B, w) as orange turns, for five of its lengths."""

    def turned(angle: float) -> Array:
        """Turn orange towards an unused coordinate. Its intercept stays."""
        aside = np.eye(11)[0]
        vector = np.cos(angle) * planes[1] + np.sin(angle) * aside
        return np.append(vector[:-1], planes[1, -1])

    frames = []
    angles = np.linspace(-1.2, 1.2, 601)
    for length in (1, 3, 10, 50, 300):
        guesses = [
            np.array([300 * planes[0], length * turned(a)]) for a in angles
        ]
        heights = [log_likelihood(B, [0.63, 0.27]) for B in guesses]
        rises = np.diff(heights) > 0
        fig, ax = display.figure(size=(5.6, 2.6))
        ax.plot(angles, heights, color=display.COLORS[1])
        ax.axvline(0, color=display.GREY, ls=":")
        ax.set(xlabel="angle from the truth", ylabel="log-likelihood")
        summits = np.sum(rises[:-1] & ~rises[1:])
        caption = f"Summits on which a climb could stop: {summits}."
        frames.append(display.Frame(fig, caption, label=f"length {length}"))
    return display.explorer(
        "How likely are the 600 replies, as orange is turned?",
        frames,
        alt="Log-likelihood against angle, highest near zero. It is a smooth "
        "hill for a short vector, and grows jagged for a long one.",
    )


def screening(z: Array, planes: Array) -> None:
    """Show the scores of the used features among those of the unused ones."""
    used = np.flatnonzero(planes[:, :-1].any(axis=0))
    bar = np.sqrt(2 * np.log(len(z)))
    fig, ax = display.figure(size=(6.6, 2.7))
    ax.hist(np.delete(z, used), np.arange(-10, 10.1, 0.25), color="#BBBBBB")
    for height, i in enumerate(used[np.argsort(z[used])]):
        users = np.flatnonzero(planes[:, i])
        color = display.COLORS[users[0]] if len(users) == 1 else "black"
        ax.plot(
            [z[i]] * 2, [0, 30 + 16 * height], "-o", color=color, markevery=[1]
        )
        ax.text(z[i] - 0.25, 30 + 16 * height, i, ha="right", va="center")
    for side in (-bar, bar):
        ax.axvline(side, color="black", ls=":", lw=1)
    ax.set(xlabel="z", ylabel="features")
    display.show(
        fig,
        "The unused features are grey. Of the 5 used ones, "
        f"{np.sum(abs(z[used]) > bar)} pass the dotted threshold of {bar:.1f} "
        "at the first try. The one with no colour belongs to both vectors.",
        alt="A bell-shaped histogram between two dotted lines, and five "
        "pins, some outside the lines.",
    )


def with_and_without_bands(runs: Mapping[str, Array]) -> None:
    """Plot the error and the claim of each run of the three methods."""
    fig, ax = display.figure(size=(6.2, 2.4))
    for row, (errors, claims) in enumerate(run.T for run in runs.values()):
        spread = row + np.linspace(-0.25, 0.25, len(errors))
        ax.semilogx(
            errors, spread, "ko", ms=3.5, label=None if row else "true error"
        )
        ax.plot(
            claims,
            spread,
            "<",
            ms=3,
            c=display.COLORS[3],
            label=None if row else "claimed",
        )
    ax.set_yticks(range(3), runs)
    ax.set(xlabel="error, one dot for each run", ylim=(2.5, -0.5))
    legend_above(ax, ncols=2)
    medians = [np.median(run[:, 0]) for run in runs.values()]
    kept = [np.sum(run[:, 0] <= run[:, 1]) for run in runs.values()]
    display.show(
        fig,
        f"The median error is {medians[0]:.3f} with bands and "
        f"{medians[1]:.3f} without. The claim is true in {kept[0]} of "
        f"{len(errors)} runs with the test, and in {kept[2]} without it.",
        alt="Three rows of dots. With tested bands the errors are small and "
        "lie left of their claims. Without bands they are larger. Untested, "
        "the claims lie far left of the errors.",
    )


def _draw_coefficients(
    fig: Figure, ax: Axes, truth: Array, found: Array, names: Sequence[str]
) -> None:
    """Draw two models' coefficients as bars, and their copies as crosses."""
    for j, name in enumerate(names):
        places = np.arange(truth.shape[1]) + 0.4 * j - 0.2
        ax.barh(places, truth[j], 0.38, color=display.COLORS[j], label=name)
        ax.plot(found[j], places, "kx", ms=4, label="recovered" if j else None)
    fig.legend(loc="outside upper center", ncols=3, frameon=False)


def copied_models(
    pipelines: Sequence[Any], copied: mixclf.BlackBoxRecovery, columns: pd.Index
) -> None:
    """Compare the copy with the last step of each of the two pipelines."""
    models = [pipeline[-1] for pipeline in pipelines]
    truth = np.array([np.append(m.coef_, m.intercept_) for m in models])
    truth /= np.linalg.norm(truth[:, :-1], axis=1, keepdims=True)
    ours = np.column_stack([copied.vectors, copied.intercepts])
    largest = np.argsort(-np.abs(truth[:, :-1]).max(axis=0))[:10]
    fig, ax = display.figure(size=(6.2, 3.8))
    names = "logistic regression", "support vector machine"
    _draw_coefficients(fig, ax, truth[:, largest], ours[:, largest], names)
    ax.set_yticks(range(10), columns[largest])
    ax.invert_yaxis()
    ax.set_xlabel("coefficient towards malignant, in standardised units")
    errors = np.linalg.norm(truth - ours, axis=1)
    display.show(
        fig,
        "The ten largest coefficients. Over all 30 and the intercept, the "
        f"errors are {errors[0]:.3f} and {errors[1]:.3f}.",
        alt="Pairs of bars for ten features, which differ between the two "
        "models, with a cross at the end of each.",
    )


def copied_tastes(
    viewers: Sequence[Any], tastes: mixclf.BlackBoxRecovery, genres: pd.Index
) -> None:
    """Compare the copy with the two viewers' own coefficients."""
    true_rows = unit_rows([viewer.coef_[0] for viewer in viewers])
    rows = unit_rows(tastes.coef_)
    rows = rows[(true_rows @ rows.T).argmax(axis=1)]
    order = np.argsort(true_rows[0] - true_rows[1])
    fig, ax = display.figure(size=(6.2, 5.2))
    names = "user 68", "user 448"
    _draw_coefficients(fig, ax, true_rows[:, order], rows[:, order], names)
    ax.set_yticks(range(len(order)), genres[order])
    ax.set(
        xlabel="coefficient towards a thumb up", ylim=(-0.7, len(order) - 0.3)
    )
    display.show(
        fig,
        "Two tastes, taken apart from one stream of thumbs. They differ most "
        f"over {genres[order[-1]]} and {genres[order[0]]}. No coefficient is "
        f"off by more than {np.abs(rows - true_rows).max():.3f}.",
        alt="Pairs of bars for nineteen genres, some pointing opposite ways, "
        "with a cross at the end of each.",
    )
