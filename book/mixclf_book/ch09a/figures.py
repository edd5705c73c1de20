"""The figures of Chapter 9a."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

import mixclf
from mixclf import display, families
from mixclf.algorithms.counts import estimate_counts
from mixclf.algorithms.supports import support_sizes
from mixclf.display._widget import Widget

from .._drawing import legend_beside, tick_only
from .._types import Array

_STYLES = [
    ("o-", "black"),
    ("s--", display.COLORS[2]),
    ("^:", display.COLORS[3]),
]
"""The marker, the line and the colour of each n."""


def too_few_rows() -> Widget:
    """Show the mistakes of Algorithm 3 on one mixture, as rows are added."""
    hidden = mixclf.random_mixture(n=1000, k=5, n_components=2, rng=0)
    truth = np.count_nonzero(hidden, axis=0)
    frames = []
    for rows in (400, 560, 720, 880, 1200):
        oracle = mixclf.MixtureOracle(hidden, rng=1)
        ruff = families.random_robust_union_free(1000, 10, n_rows=rows, rng=2)
        counts = estimate_counts(oracle, ruff.matrix, 200)
        sizes = support_sizes(ruff, counts.nonzero, 2)
        fig, ax = display.figure(size=(6.4, 2))
        for chosen, color, name in (
            ((sizes > 0) & (sizes == truth), "black", "right"),
            (sizes != truth, display.ACCENT, "wrong"),
        ):
            places, heights = np.flatnonzero(chosen), sizes[chosen]
            ax.vlines(places, 0, heights, color)
            ax.plot(places, heights, "o", color=color, mec="k", label=name)
        ax.set(
            xlabel="coordinate",
            ylabel="users found",
            yticks=[0, 1, 2],
            xlim=(-10, 1010),
        )
        legend_beside(ax)
        caption = (
            "Coordinates with the wrong number of users: "
            f"{np.sum(sizes != truth)} of 1000."
        )
        frames.append(display.Frame(fig, caption, label=f"{rows} rows"))
    return display.explorer(
        "Algorithm 3 with far too few rows (n = 1000, k = 5, ℓ = 2)",
        frames,
        alt="Stems mark the coordinates that are found to be used, with the "
        "mistakes in yellow.",
    )


def hamming_errors(row_counts: Array, errors: Mapping[int, Array]) -> None:
    """Draw our Figure 2. Each n has a table of errors[rows, run]."""
    fig, ax = display.figure(size=(6.2, 3.1))
    for (n, runs), (style, color) in zip(errors.items(), cycle(_STYLES)):
        means = runs.mean(axis=1)
        low, high = np.percentile(runs, [10, 90], axis=1)
        ax.plot(row_counts, means, style, color=color, ms=4, label=f"n = {n}")
        ax.fill_between(row_counts, low, high, color=color, alpha=0.15, lw=0)
    ax.set_yscale("symlog", linthresh=1e-4, linscale=0.5)
    ax.set(
        xlabel="rows of the robust family",
        ylabel="relative Hamming error",
        ylim=(0, 0.1),
    )
    ax.legend()
    display.show(
        fig,
        "Our Figure 2. Lines are means, and bands hold the middle 80% of the "
        "runs. The axis is logarithmic down to 0.0001, and linear below.",
        alt="Three nearly equal curves fall from a few per cent at 80 rows to "
        "zero at about 1200.",
    )


def exact_recovery(
    row_counts: Array,
    errors: Mapping[int, Array],
    chance: Callable[[int, int], float],
) -> None:
    """Plot the share of exact runs, and the chance for n and so many bands."""
    fig, ax = display.figure(size=(6.2, 2.7))
    for (n, runs), (style, color) in zip(errors.items(), cycle(_STYLES)):
        predicted = [chance(n, rows // 80) for rows in row_counts]
        ax.plot(row_counts, predicted, style[1:], color=color, lw=1)
        exact = (runs == 0).mean(axis=1)
        ax.plot(
            row_counts, exact, style[0], color=color, ms=5, label=f"n = {n}"
        )
    ax.set(xlabel="rows of the robust family", ylabel="share exactly right")
    ax.legend()
    display.show(
        fig,
        "Marks are measured, and lines predicted. Exact recovery sets in at "
        "about a thousand rows, and a little later for larger n.",
        alt="Three S-shaped curves rise from zero to nearly one, each a little "
        "right of the last, with the measurements close to them.",
    )


def guaranteed_costs(guaranteed: Callable[[int], Mapping[str, int]]) -> None:
    """Plot four methods' proven costs against n, and tabulate who wins."""
    ns = np.geomspace(1e3, 1e7, 161).round().astype(int).tolist()
    costs = [guaranteed(n) for n in ns]
    curves = {
        name: np.array([cost[name] for cost in costs]) for name in costs[0]
    }
    fig, ax = display.figure(size=(6.4, 3.2))
    lines = [
        ("-", "black"),
        ("-.", display.COLORS[3]),
        (":", display.COLORS[2]),
        ("--", display.GREY),
    ]
    for (name, curve), (style, color) in zip(
        curves.items(), lines, strict=True
    ):
        ax.loglog(ns, curve, style, color=color, label=name)
    ax.set(xlabel="features n", ylabel="queries, guaranteed", ylim=(1e5, 1e11))
    ax.legend(loc="upper left", fontsize=9.5)
    display.show(
        fig,
        "With proven constants, the paper's method overtakes the obvious one "
        "only for very large n.",
        alt="Two high, flat curves are crossed by the rising cost of asking "
        "every coordinate. The two-round Kautz–Singleton curve is lowest "
        "throughout.",
    )
    obvious = curves.pop("coordinates, two rounds")
    rows: list[tuple[Any, ...]] = []
    thousand, million = ns.index(1000), ns.index(10**6)
    for name, curve in curves.items():
        wins_from = int(float(f"{ns[np.argmax(curve < obvious)]:.2g}"))
        rows.append((name, curve[thousand], curve[million], wins_from))
    rows.append(
        ("coordinates, two rounds", obvious[thousand], obvious[million], "")
    )
    display.table(
        ["Method", "n = 1000", "n = 10⁶", "Wins from n ≈"],
        rows,
        caption="Guaranteed queries for the supports, with ℓ = 2 and k = 5, "
        "and where each method overtakes asking every coordinate.",
    )


def tuned_costs(plans: Sequence[mixclf.Plan], plain: Array) -> None:
    """Compare the paper's tuned plans with the obvious method's queries."""
    tuned_ns = [plan.n for plan in plans]
    ruff_rows = [plan.ruff.rows for plan in plans if plan.ruff]
    pairwise = next(plan.puff for plan in plans if plan.puff)
    puff, batch = pairwise.rows, pairwise.batch_size
    paper = np.array([plan.n_queries for plan in plans])
    slope, intercept = np.polyfit(np.log(tuned_ns), np.log(plain / paper), 1)
    crossing = math.exp(-intercept / slope)
    fig, ax = display.figure(size=(5.4, 2.8))
    ax.loglog(tuned_ns, paper, "ko-", label="the paper")
    ax.loglog(
        tuned_ns,
        plain,
        "s--",
        color=display.GREY,
        label="coordinates, two rounds",
    )
    tick_only(ax, tuned_ns)
    ax.set_yticks([1e5, 3e5, 1e6], ["100,000", "300,000", "1,000,000"])
    ax.set(xlabel="features n", ylabel="queries for 95%")
    ax.legend(loc="lower right")
    display.show(
        fig,
        "With both methods tuned, the lines cross near "
        f"n = {round(crossing, -3):,.0f}.",
        alt="A nearly flat line is crossed by a rising one.",
    )
    display.table(
        ["n", "Robust rows", "The paper", "Coordinates"],
        zip(tuned_ns, ruff_rows, paper, plain, strict=True),
        caption=f"Queries in all, with {puff:,} pairwise rows and batches of "
        f"{batch} for the paper's method. The rows include their margin.",
    )
