"""The step players of Chapter 6."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import mixclf
from mixclf import display, example
from mixclf.algorithms import two_stage
from mixclf.algorithms.supports import SupportSteps, isolating_rows
from mixclf.display._widget import Widget

from .._drawing import INK, PALE
from .._example import first_stage


def algorithm_6() -> Widget:
    """Step through finding the sign of each representative."""
    steps = first_stage(mixclf.MixtureOracle(example.vectors(), 0), rng=2)
    return display.step_player(
        "Algorithm 6: the sign of each representative",
        """
        Take the RUFF of Algorithm 3, with its counts.
        For each vector t, with representative i:
            Find a row that touches i and no other used coordinate.
            sign(t) ← +1 if the row's positive count is above 0, and otherwise −1.
        """,
        _sign_frames(steps),
        alt="The robust family with the positive and negative count of each "
        "row.",
    )


def _sign_frames(steps: SupportSteps) -> Iterator[display.Frame]:
    """Point to each representative's private row, and to its count."""
    ruff = steps.ruff.matrix.toarray()
    representatives = two_stage.representatives(steps)
    signs = two_stage.representative_signs(steps, representatives)
    pos, neg = steps.ruff_counts.positive, steps.ruff_counts.negative
    colors = np.where(steps.sizes > 0, INK, PALE).astype(object)
    colors[representatives] = display.COLORS[:2]

    def frame(
        caption: str, lines: list[int], rows: Sequence[int] = ()
    ) -> display.Frame:
        """Show the family and its counts, with some rows outlined."""
        fig, axes = display.figure(2, size=(5.4, 3.6), width_ratios=[10, 2.6])
        display.draw_matrix(axes[0], ruff, colors=colors, rows=rows)
        axes[0].set(xlabel="coordinate", ylabel="row")
        display.draw_matrix(axes[1], np.c_[pos, neg], text=True, rows=rows)
        axes[1].set(xlabel="count", xticklabels=["pos", "neg"], yticks=[])
        return display.Frame(fig, caption, lines)

    caption = (
        "The family and its counts, from Chapter 5. The columns of the two "
        "representatives are blue and orange."
    )
    yield frame(caption, [1])
    for i, sign in zip(representatives, signs, strict=True):
        row = isolating_rows(steps.ruff, [i], steps.used)[0]
        caption = f"Row {row} touches {i} and no other used coordinate."
        yield frame(caption, [2, 3], [row])
        word = "positive" if sign > 0 else "negative"
        caption = (
            f"Its positive count is {pos[row]}, so the entry at coordinate "
            f"{i} is {word}."
        )
        yield frame(caption, [4], [row])


def algorithm_5() -> Widget:
    """Step through reading each vector while the other one is pinned."""
    oracle = mixclf.MixtureOracle(example.vectors(), 0)
    steps = first_stage(oracle, rng=2)
    readings = two_stage.read_vectors(oracle, steps, 200, batch_size=100, rng=3)
    return display.step_player(
        "Algorithm 5: ε-recovery in two stages",
        """
        Find the supports (Algorithm 2).
        Find the sign of each representative (Algorithm 6).
        For each vector t:
            p ← the number of other vectors whose sign is +1.
            Draw Gaussian queries, and put Inf on the others' representatives.
            Get the positive count of each query (Algorithm 1).
            Its label is +1 if the count is p + 1, and −1 if it is p.
            Fit a unit vector on the support of t to the labels (Lemma 12).
        """,
        _reading_frames(steps, readings),
        alt="Five queries with their counts and labels, above the two "
        "estimates.",
    )


def _reading_frames(
    steps: SupportSteps, readings: Sequence[two_stage.Reading]
) -> Iterator[display.Frame]:
    """Fill in the queries, the labels and the entries of each vector."""
    uses = example.vectors() != 0
    representatives = two_stage.representatives(steps)
    signs = two_stage.representative_signs(steps, representatives)
    entries = np.where(uses, "?", "").astype(object)
    rng = np.random.default_rng(0)  # for the entries that change no count
    queries, side = np.full((5, 10), np.nan), np.full((5, 2), np.nan)
    layout: dict[str, Any] = {"width_ratios": [10, 2], "height_ratios": [5, 2]}

    def frame(caption: str, lines: list[int]) -> display.Frame:
        """Show the three tables as they stand."""
        fig, axes = display.figure(2, 2, size=(6.6, 3.2), **layout)
        (ax, right), (low, corner) = axes
        huge = queries == two_stage.INF
        text = np.char.mod("%.1f", np.where(huge, 0, queries))
        text[huge], colors = "Inf", np.where(huge, display.ACCENT, INK)
        display.draw_matrix(ax, queries, text=text, colors=colors)
        ax.set(ylabel="query", xticks=[])
        display.draw_matrix(right, side, text=True, colors=PALE)
        right.set(xticklabels=["pos", "label"], yticks=[])
        display.draw_vectors(low, uses, text=entries)
        corner.axis("off")
        return display.Frame(fig, caption, lines)

    for t, r in enumerate(readings):
        pin, p = representatives[1 - t], int(signs[1 - t] > 0)
        queries[:], side[:] = rng.standard_normal(queries.shape), np.nan
        queries[:, r.support], queries[:, pin] = r.queries[:5], two_stage.INF
        caption = (
            f"To read vector {t}, Inf on coordinate {pin} pins the other one "
            f"to {'+' if p else '−'}, so p = {p}. These are the first 5 of "
            "200 queries. Below them are the entries that we want."
        )
        yield frame(caption, [3, 4, 5] if t else [1, 2, 3, 4, 5])
        side[:] = np.c_[r.positive, r.labels][:5]
        caption = (
            f"A positive count of {p + 1} means a label of +1, and {p} means "
            "−1."
        )
        yield frame(caption, [6, 7])
        entries[t, r.support] = r.direction.round(2)
        yield frame(f"The 200 labels give the entries of vector {t}.", [8])
