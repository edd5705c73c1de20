"""The two panels of Chapter 13's last figure, at n = 1000 and k = 5."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import mixclf
from mixclf import display
from mixclf.algorithms.batches import batch_size_for
from mixclf.experiments import Growth, baselines

from .._drawing import INK, tick_only
from .._types import Array

_PAPERS = {"color": "black"}
_OURS = {"color": display.GREY, "ls": "--"}
_MEASURED = {"color": INK, "marker": "o", "ms": 4, "clip_on": False}


def draw_supports(
    ax: Axes,
    union: Growth,
    fewest: Sequence[float],
    union_size: Callable[..., int],
) -> None:
    """Plot what the supports cost against ℓ."""
    ells = [int(ell) for ell in union.values]
    plans = [mixclf.plan_support(1000, 5, ell) for ell in ells]
    _draw(
        ax,
        ells,
        {
            "small groups": ([_for_groups(ell) for ell in ells], _OURS),
            "Theorem 1": ([plan.n_queries for plan in plans], _PAPERS),
            "Algorithm 3 alone": (
                [plan.ruff.n_queries for plan in plans if plan.ruff],
                _PAPERS,
            ),
            "one coordinate at a time": (
                [baselines.coordinate_cost(1000, 5, ell, 1e-6) for ell in ells],
                _OURS,
            ),
            "the union": (
                [union_size(1000, 5, ell, 1e-6) for ell in ells],
                _OURS,
            ),
            "the union, real runs": (union.measured, _MEASURED),
        },
        {
            "impossible in one round": fewest,
            "impossible": [math.log2(math.comb(1000, 5 * e) / 2) for e in ells],
        },
    )
    ax.set(title="the supports", xlabel="hidden vectors ℓ")


def _for_groups(ell: int) -> int:
    """Count the queries of Chapter 10's method, with Lemma 5's batch."""
    rows = mixclf.families.cover_free_rows(1000, ell.bit_length(), 5 * ell)
    return 2 * rows * batch_size_for(rows, ell, 1e-6)


def draw_vectors(
    ax: Axes,
    accuracies: Array,
    runs: Mapping[str, Array],
    likelihood_size: Callable[..., int],
) -> None:
    """Plot what two vectors cost against 1/ε."""

    def planned(method: Any, **options: Any) -> list[int]:
        """Count a method's proven queries at each accuracy."""
        return [
            mixclf.plan_recovery(1000, 5, 2, eps, method, **options).n_queries
            for eps in accuracies
        ]

    by_likelihood = [
        likelihood_size(1000, 5, 2, eps, 1e-6) for eps in accuracies
    ]
    _draw(
        ax,
        1 / accuracies,
        {
            "Theorem 3": (planned("single-stage"), _PAPERS),
            "two, on equal supports": (planned("pair", delta=0.01), _OURS),
            "Theorems 2 and 4": (planned("two-stage"), _PAPERS),
            "exhaustive likelihood": (by_likelihood, _OURS),
        }
        | {
            name: (np.median(run[:, :, 0], axis=1), _MEASURED)
            for name, run in runs.items()
        },
        {
            "impossible in one round": 2 * 4 / (2 * np.e * accuracies),
            "impossible": 2 * (4 * np.log2(1 / accuracies) + 1) - 1,
        },
    )
    ax.set(title="the vectors, for ℓ = 2", xlabel="1/ε")


def _draw(
    ax: Axes,
    x: Any,
    curves: Mapping[str, tuple[Any, Mapping[str, Any]]],
    floors: Mapping[str, Any],
) -> None:
    """Name each curve at its right end, pushing crowded names apart."""
    for costs in floors.values():
        ax.fill_between(x, costs, color="#BBBBBB", alpha=0.45, lw=0)
        ax.loglog(x, costs, color=display.GREY, lw=0.6)
    for costs, style in curves.values():
        ax.loglog(x, costs, **style)
    ends = {name: costs[-1] for name, (costs, _) in curves.items()}
    ends |= {name: costs[-1] for name, costs in floors.items()}
    top = 3 * max(ends.values())
    names = sorted(ends, key=lambda name: ends[name])
    heights = np.log([float(ends[name]) for name in names])
    for _ in range(50):
        push = np.maximum(0.05 * math.log(top) - np.diff(heights), 0) / 2
        heights[:-1] -= push
        heights[1:] += push
    for name, height in zip(names, np.exp(heights), strict=True):
        ax.annotate(
            name,
            (x[-1], ends[name]),
            (x[-1] * (x[-1] / x[0]) ** 0.06, height),
            va="center",
            arrowprops={"arrowstyle": "-", "lw": 0.5, "relpos": (0, 0.5)},
        )
    ax.set(xlim=(x[0], x[-1]), ylim=(10, top), ylabel="queries")
    tick_only(ax, x)
