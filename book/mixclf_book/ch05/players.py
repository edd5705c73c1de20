"""The step players of Chapter 5."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

import mixclf
from mixclf import display, example
from mixclf.algorithms.supports import SupportSteps, pair_rows, union_sizes
from mixclf.display._widget import Widget
from mixclf.practice import exact_count

from .._drawing import INK, PALE
from .._example import first_stage
from .._types import Array

_draw_table = partial(display.draw_matrix, text=True)


def _steps() -> SupportSteps:
    """Run the first stage on the running example."""
    return first_stage(mixclf.MixtureOracle(example.vectors(), 0), rng=1)


def algorithm_3() -> Widget:
    """Step through the vote on how many vectors use each coordinate."""
    return display.step_player(
        "Algorithm 3: how many vectors use each coordinate",
        """
        Take a (d, ℓk, ½)-RUFF with one set per coordinate.
        Get the non-zero count of every row (Algorithm 1).
        For each coordinate i and each h = 1, …, ℓ:
            Vote: do more than half of the rows of i have a count ≥ h?
        Return |S(i)| = the number of h for which the vote says yes.
        """,
        _size_frames(_steps()),
        alt="The family's matrix, with each row's count beside it and the "
        "sizes found below it.",
    )


def _size_frames(steps: SupportSteps) -> Iterator[display.Frame]:
    """Draw the robust family and its counts, and hold four of the votes."""
    ruff = steps.ruff.matrix.toarray()
    counts = steps.ruff_counts.nonzero
    layout: dict[str, Any] = {
        "width_ratios": [10, 1.3],
        "height_ratios": [16, 1.3],
    }

    def frame(
        caption: str,
        lines: list[int],
        level: int = 0,
        known: Sequence[int] = (),
        **marks: Any,
    ) -> display.Frame:
        """Fade the rows below a level, and show the sizes that are known."""
        fig, axes = display.figure(2, 2, size=(5.6, 4.1), **layout)
        (ax, side), (low, corner) = axes
        colors = np.where(counts[:, None] >= level, INK, PALE)
        display.draw_matrix(ax, ruff, colors=colors, ylabel="row", **marks)
        shown = counts[:, None] * (np.nan if lines == [1] else 1)
        _draw_table(side, shown, colors=colors, xticks=["count"], yticks=[])
        size = np.where(np.isin(range(10), known), steps.sizes, np.nan)
        _draw_table(
            low, size, xticks=[], yticks=["|S(i)|"], xlabel="coordinate i"
        )
        corner.axis("off")
        return display.Frame(fig, caption, lines)

    yield frame(
        "Each row is a query, and each coordinate is in three rows.", [1]
    )
    yield frame("Algorithm 1 gives each row its non-zero count.", [2])
    story = [(3, 1, []), (3, 2, [3]), (5, 1, [3, 5]), (4, 2, [3, 4, 5])]
    for i, level, known in story:
        votes = np.sum(counts[ruff[:, i] == 1] >= level)
        outcome = "yes" if steps.sizes[i] >= level else "no"
        caption = (
            f"Rows in full colour have a count of at least {level}. "
            f"Coordinate {i} is in {votes} of them, out of its 3, so the vote "
            f"for h = {level} says {outcome}."
        )
        yield frame(caption, [3, 4], level, known, columns=[i])
    caption = f"The used coordinates are {steps.used.tolist()}."
    yield frame(caption, [5], known=range(10))


def algorithm_4() -> Widget:
    """Step through the weightings, and the table of unions that they give."""
    return display.step_player(
        "Algorithm 4: how many vectors use either of two coordinates",
        """
        Take a (2, ℓk)-CFF with one set per coordinate.
        Get the non-zero count of every row under ℓ + 1 different weightings.
        Let U be the coordinates with |S(i)| > 0.
        For each pair i, j in U:
            Find a row that touches i, j and nothing else in U.
            |S(i) ∪ S(j)| ← the largest of that row's counts.
        """,
        _union_frames(_steps()),
        alt="The pairwise family with its weights, three counts per row, and "
        "a table of unions being filled in.",
    )


def _union_frames(steps: SupportSteps) -> Iterator[display.Frame]:
    """Draw each weighting with its counts, and then read off the unions."""
    matrix, used = steps.puff.matrix.toarray(), steps.used.tolist()
    row_of = pair_rows(steps.puff, steps.used)
    known = np.eye(len(used), dtype=bool)
    weights = np.random.default_rng(0).integers(1, 10, (3, *matrix.shape)) / 10
    weights[0] = 1
    # Row 0 gets the weights that the chapter has just tried by hand.
    weights[1:, 0, [1, 3]] = [[0.3, 0.8], [0.9, 0.2]]
    count = exact_count(example.vectors())
    counts = np.array([np.add(*count(w * matrix)) for w in weights])
    table = union_sizes(steps.puff, counts, steps.sizes)
    too_low = np.where(counts < counts.max(axis=0), display.ACCENT, PALE).T

    def frame(
        caption: str, lines: list[int], asked: int = 3, **marks: Any
    ) -> display.Frame:
        """Show the counts of the weightings that have been asked so far."""
        fig, axes = display.figure(
            3, size=(6.6, 3.4), width_ratios=[11, 3, 5.5]
        )
        (left, middle, right), last = axes, max(asked - 1, 0)
        queries = weights[last] * matrix
        text = np.char.lstrip(np.char.mod("%g", queries), "0")
        colors = np.where((steps.sizes > 0) | (max(lines) < 3), INK, PALE)
        display.draw_matrix(left, queries, text=text, colors=colors, **marks)
        left.set(
            title=f"weighting {'ABC'[last]}", xlabel="coordinate", ylabel="row"
        )
        shown = np.where(np.arange(3) < asked, counts.T, np.nan)
        _draw_table(middle, shown, colors=too_low, xticks="ABC", **marks)
        middle.set(title="counts", xlabel="weighting", yticks=[])
        shown = np.where(known & (max(lines) >= 3), table, np.nan)
        _draw_table(right, shown, xticks=used, yticks=used, aspect="equal")
        right.set(title="|S(i) ∪ S(j)|", xlabel="j")
        right.set_ylabel("i", rotation=0)
        return display.Frame(fig, caption, lines)

    story = [
        "These twelve rows were also chosen before any reply.",
        "With weights of 1, entries can cancel. The yellow counts are too low.",
        "Other weights on the same entries. Row 0 now shows both vectors.",
        "A third weighting. Two vectors can spoil at most two of the three.",
    ]
    for asked, caption in enumerate(story):
        yield frame(caption, [2 if asked else 1], asked)
    yield frame(
        "Only the columns in full colour are used. The diagonal of the table "
        "is |S(i)|, which we know.",
        [3],
    )
    morals = {1: "so no vector is missed", 3: "so one vector uses both"}
    for j, moral in morals.items():
        known[0, j] = known[j, 0] = True
        caption = (
            f"Row {row_of[0, j]} touches {used[0]}, {used[j]} and no other "
            f"used coordinate. Its largest count is {table[0, j]}, {moral}."
        )
        yield frame(caption, [4, 5, 6], rows=[row_of[0, j]])
    known[:] = True
    yield frame("The other eight pairs are read in the same way.", [4, 5, 6])


def algorithm_2() -> Widget:
    """Step from the sizes and the unions to the supports."""
    return display.step_player(
        "Algorithm 2: the supports",
        """
        Get every |S(i)| (Algorithm 3).
        Get every |S(i) ∪ S(j)| (Algorithm 4).
        Z[i, j] ← |S(i)| + |S(j)| − |S(i) ∪ S(j)|
        For each i with Z[i, i] = 1:
            Add column i of Z to X, unless X has it already.
        Check that X has ℓ columns and that X·Xᵀ = Z. Return X.
        """,
        _factor_frames(_steps()),
        alt="A 5 by 5 table over the used coordinates, and the two columns "
        "of X that come from it.",
    )


def _factor_frames(steps: SupportSteps) -> Iterator[display.Frame]:
    """Build the table Z of intersections, and take X from its columns."""
    used, X, Z = steps.used.tolist(), steps.membership, steps.gram
    draw = partial(_draw_table, yticks=used, ylabel="coordinate")

    def frame(
        caption: str,
        lines: list[int],
        matrix: Array,
        title: str,
        found: int = 0,
        **marks: Any,
    ) -> display.Frame:
        """Show a table beside the columns of X that have been found."""
        fig, axes = display.figure(2, size=(5.4, 2.9), width_ratios=[5, 2.2])
        draw(axes[0], matrix, xticks=used, title=title, **marks)
        axes[0].set_xlabel("coordinate")
        known = np.where(np.arange(2) < found, X, np.nan)
        draw(
            axes[1],
            known,
            colors=display.COLORS[:2],
            title="X",
            xlabel="vector",
        )
        return display.Frame(fig, caption, lines)

    caption = "Five coordinates are used. We can forget the rest."
    yield frame(caption, [1], np.where(np.eye(5), Z, np.nan), "|S(i)|")
    caption = "For each pair, the number of vectors that use either."
    yield frame(caption, [2], steps.unions, "|S(i) ∪ S(j)|")
    yield frame("Line 3 turns them into the intersections.", [3], Z, "Z")
    for t, support in enumerate(steps.supports):
        pivot = np.argmax(X[:, t] & (np.diag(Z) == 1))
        caption = (
            f"Coordinate {used[pivot]} belongs to one vector, a new one. "
            f"Its column is the support {support.tolist()}."
        )
        yield frame(caption, [4, 5], Z, "Z", t + 1, columns=[pivot])
    caption = "Multiplying out gives Z again, so we are done."
    yield frame(caption, [6], X.astype(int) @ X.T, "$XX^T$", 2)
