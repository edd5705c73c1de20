"""The step players of Chapter 4a."""

from collections.abc import Iterator

import numpy as np

import mixclf
from mixclf import display, example
from mixclf.algorithms.counts import Counts, estimate_counts
from mixclf.display._widget import Widget

from .._drawing import INK
from .._types import Array


def algorithm_1() -> Widget:
    """Step through the counts of the query that the chapter tries by hand."""
    v = np.array([0, 1, 0, 1, 0, 0, 0, 0, 0, 0])
    oracle = mixclf.MixtureOracle(example.vectors(), 2)
    counts = estimate_counts(oracle, [v], 60)
    return display.step_player(
        "Algorithm 1: the counts of a query v",
        """
        Ask v, T times. Let a be the number of −1s.
        Ask −v, T times. Let b be the number of −1s.
        neg ← round(ℓ·a / T)
        pos ← round(ℓ·b / T)
        Return pos, neg and nz = pos + neg.
        """,
        _count_frames(v, counts),
        alt="The query, and a bar for the number of −1s that it and its "
        "negative received.",
    )


def _count_frames(v: Array, counts: Counts) -> Iterator[display.Frame]:
    """Draw the two tallies of −1s, and then what they round to."""
    size = counts.batch_size
    a, b = counts.minus[0], counts.minus_flipped[0]
    pos, neg = counts.positive[0], counts.negative[0]
    story = [
        f"Of the {size} replies to v, {a} are −1. Dotted lines mark where "
        "rounding changes.",
        f"Of the {size} replies to −v, {b} are −1.",
        f"2 × {a}/{size} rounds to {neg}, the number of vectors that are "
        "negative on v. The diamond marks the ideal number of −1s for it.",
        f"2 × {b}/{size} = {2 * b / size:.2f} rounds to {pos}, the number "
        f"that are positive on v. Its ideal number of −1s is {pos * size // 2}.",
        f"So {pos + neg} of the 2 vectors is non-zero on v, and "
        f"{2 - pos - neg} is zero on it.",
    ]
    for step, caption in enumerate(story):
        fig, (top, ax) = display.figure(
            1, 2, size=(6.2, 2.6), height_ratios=[1, 2.6]
        )
        asked, name = (-v, "−v") if step in (1, 3) else (v, "v")
        display.draw_matrix(top, asked, text=True, yticks=[name])
        ax.barh([0, 1], [a, b * (step >= 1)], 0.45, color=INK)
        for row, (name, tally) in enumerate([("a", a), ("b", b)][: step + 1]):
            ax.text(0, row + 0.27, f"{name} = {tally}", va="top")
        ax.vlines([size / 4, 3 * size / 4], -0.6, 1.6, "black", ":", lw=1)
        for row, (name, value) in enumerate([("neg", neg), ("pos", pos)]):
            if step >= row + 2:
                x = value * size / 2
                ax.plot(x, row, "D", color=display.ACCENT, mec="black", ms=9)
                ax.text(x, row - 0.32, f"{name} = {value}")
        ax.set(xlim=(-1, size), ylim=(1.6, -0.6), xlabel="replies of −1")
        ax.set_yticks([0, 1], ["v", "−v"])
        yield display.Frame(fig, caption, lines=[step + 1])
