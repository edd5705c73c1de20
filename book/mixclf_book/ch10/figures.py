"""The figures of Chapter 10."""

from collections.abc import Sequence
from functools import partial

import numpy as np

import mixclf
from mixclf import display
from mixclf.display._widget import Widget
from mixclf.experiments import success_rate
from mixclf.experiments.supports import supports_are_right

from .._drawing import show_costs
from .._example import bits_in_two_supports
from .._types import Array


def two_gaps(trials: int) -> None:
    """Compare the proven queries with enough of them, and with the bits."""
    # A little above the sizes that the searches of Chapter 9a find.
    small = mixclf.plan_support(
        1000, 5, 2, ruff_rows=2000, puff_rows=1500, batch_size=50
    )
    works = success_rate(partial(supports_are_right, small, 50), trials, seed=0)
    ladder = {
        "proven": mixclf.plan_support(1000, 5, 2).n_queries,
        f"enough in {works.successes} of {trials} runs": small.n_queries,
        "bits in the answer": bits_in_two_supports(1000, 5),
    }
    show_costs(
        ladder,
        "queries for the supports (n = 1000, k = 5, ℓ = 2)",
        "The first gap is the price of a strong guarantee for every mixture. "
        "The second, larger one needs better ideas.",
    )


def even_and_odd(even: Array, odd: Array) -> None:
    """Show two mixtures that no pair of coordinates tells apart."""
    fig, axes = display.figure(2, size=(6, 2.3))
    for ax, mixture, title in zip(
        axes, (even, odd), ("even subsets", "odd subsets"), strict=True
    ):
        display.draw_vectors(ax, mixture, text=None, title=title)
    display.show(
        fig,
        "Cover any one of coordinates 0, 1 and 2, and both sides show the same "
        "four patterns. (Coordinate 3 only keeps every vector non-zero.)",
        alt="Two mixtures of four supports: the even and the odd subsets of "
        "three coordinates.",
    )


def rows_for_groups() -> Widget:
    """Plot the rows that isolate groups, and pairs, against k for each ℓ."""
    frames = []
    sparsities = [2, 3, 5, 8, 12]
    rows_for = partial(mixclf.families.cover_free_rows, 1000)
    for ell in (4, 8, 16):
        r = ell.bit_length()
        rows = [rows_for(r, ell * k) for k in sparsities]
        pairs = [rows_for(2, ell * k) for k in sparsities]
        fig, ax = display.figure(size=(5.6, 2.7))
        ax.semilogy(sparsities, rows, "ko-", ms=4, label=f"groups of {r}")
        ax.semilogy(
            sparsities, pairs, "s--", color=display.GREY, ms=4, label="pairs"
        )
        ax.set(xlabel="sparsity k", ylabel="rows")
        ax.set(ylim=(1e3, 1e15), xticks=sparsities)
        ax.legend(loc="upper left", ncols=2)
        caption = (
            f"At k = 5, groups of {r} need {rows[2]:,} rows, and pairs "
            f"{pairs[2]:,}."
        )
        frames.append(display.Frame(fig, caption, label=f"ℓ = {ell}"))
    return display.explorer(
        "Rows of a family that isolates groups of more than log₂ ℓ "
        "coordinates (n = 1000)",
        frames,
        alt="Rows against sparsity on a logarithmic axis. The curve for larger "
        "groups pulls away.",
    )


def noisy_scores(noises: Sequence[float], runs: Array) -> None:
    """Plot runs[noise, run, method], the errors of the average and the fit."""
    fig, (left, right) = display.figure(2, size=(6.6, 2.7))
    answered = np.isfinite(runs[:, :, 1]).mean(axis=1)
    left.semilogx(noises, answered, "ko-")
    left.set(ylabel="share of runs", title="a consistent vector exists")
    right.semilogx(noises, np.median(runs[:, :, 0], axis=1), "ko-")
    right.set(ylabel="median error", title="the plain average", ylim=(0, 0.1))
    for ax in (left, right):
        ax.set_xlabel("noise in the score")
    display.show(
        fig,
        f"With noise of {noises[0]}, the solver's median error is "
        f"{np.nanmedian(runs[0, :, 1]):.3f}. With {noises[3]}, it finds a "
        f"vector that fits all 1000 labels in {answered[3]:.0%} of the runs. "
        "The average does not notice.",
        alt="The share of runs with a consistent vector falls from one to "
        "zero as the noise grows. The error of the average stays level.",
    )
