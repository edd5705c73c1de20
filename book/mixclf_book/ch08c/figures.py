"""The figures of Chapter 8c."""

from collections.abc import Callable, Sequence

import numpy as np

import mixclf
from mixclf import display
from mixclf.display._widget import Widget

from .._drawing import legend_beside
from .._types import Array


def four_corners() -> None:
    """Show two classifiers that no ±1 query tells apart."""
    close = np.array([[1, 0], [1, 0.5]])
    corners = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    differ = np.sum(np.ptp(np.sign(corners @ close.T), axis=1) > 0)
    fig, ax = display.figure(size=(3.3, 3.1))
    display.draw_lines(ax, close)
    display.draw_replies(ax, corners, corners @ close[0])
    ax.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2))
    display.show(
        fig,
        "The vectors (1, 0) and (1, ½), and all four ±1 queries. They "
        f"disagree on {differ} of them.",
        alt="Two lines through the origin. The two right corners of a square "
        "are on the plus side of both, and the two left corners on the minus "
        "side.",
    )


def the_floor(
    median_error: Callable[[Array, int, Callable[[Array], Array]], float],
) -> Widget:
    """Plot the chapter's experiment with both kinds of query, for each k."""
    frames = []
    budgets = [30, 100, 300, 1000, 2000]
    names = ["±1 queries", "Gaussian queries", "distance to (1, …, 1)"]
    for k in (3, 7, 15, 31):
        truth = np.append(np.ones(k - 1), 1.5)
        fig, ax = display.figure(size=(5.6, 2.7))
        for style, draw in (("ko-", np.sign), ("ks:", np.array)):
            errors = [median_error(truth, m, draw) for m in budgets]
            ax.loglog(budgets, errors, style, ms=4)
        gap = mixclf.recovery_error([truth], [np.ones(k)])
        ax.axhline(gap, color=display.ACCENT, lw=8, alpha=0.45, zorder=0)
        ax.set(xlabel="labels", ylabel="median error", ylim=(3e-4, 1.5))
        ax.legend(names, loc="lower left")
        caption = (
            f"With ±1 queries the error stops at {gap:.2f}. With Gaussian "
            "ones it keeps falling."
        )
        frames.append(display.Frame(fig, caption, label=f"k = {k}"))
    return display.explorer(
        "The floor under ±1 queries",
        frames,
        alt="Error against the number of labels. One curve levels off on a "
        "yellow line, and the other falls through it.",
    )


def zeros_of_the_sweeps(
    twins: Array, ratios: Sequence[tuple[int, int]]
) -> None:
    """Mark where each vector is zero, among the fractions of a sweep."""
    fig, ax = display.figure(size=(5.6, 2.3))
    candidates = np.array([c / d for c, d in ratios])
    for x in (*candidates, 0, *-candidates):
        ax.axvline(x, color="#BBBBBB", lw=0.8, zorder=0)
    for t, marker in enumerate("os"):
        ax.plot(
            twins[t, 1:] / twins[t, 0],
            range(1, 5),
            marker,
            label=f"$\\beta^{t}$",
        )
    ax.set(
        xlabel="c/d", ylabel="coordinate j", yticks=range(1, 5), ylim=(4.5, 0.5)
    )
    legend_beside(ax)
    display.show(
        fig,
        f"Each sweep asks the {2 * len(candidates) + 1} grey fractions, and "
        "finds two zeros. The colours are what it does not see.",
        alt="Four rows with two marks each. Blue is the left mark for "
        "coordinates 1 and 3, and orange for 2 and 4.",
    )
