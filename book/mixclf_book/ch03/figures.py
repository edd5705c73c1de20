"""The figures of Chapter 3."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import mixclf
from mixclf import display, example
from mixclf.display._widget import Widget
from mixclf.experiments import Rate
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


def rows_and_columns_as_groups() -> None:
    """Show group testing on a square, with one used coordinate and three."""
    fig, axes = display.figure(2, size=(6, 3.1))
    for ax, chosen in zip(axes, ([36], [12, 36, 78]), strict=True):
        used = np.isin(np.arange(100), chosen).reshape(10, 10)
        across, down = used.any(axis=1), used.any(axis=0)
        suspects = np.outer(across, down)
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
            title=f"{used.sum()} used, {suspects.sum()} not cleared",
            aspect="equal",
        )
    display.show(
        fig,
        "Grey lines are groups with a non-zero count. One used coordinate "
        "(blue) is found where they cross. Three leave six innocent suspects.",
        alt="Two squares of a hundred cells. In the first, two grey lines "
        "cross at one blue cell. In the second, six lines cross at three "
        "blue cells and six question marks.",
    )


def _draw_queries(queries: Array, names: Sequence[str]) -> Figure:
    """Draw the running example, some queries, and each vector's signs."""
    vectors = example.vectors()
    fig, ((top, corner), (left, right)) = display.figure(
        2,
        2,
        size=(6.6, 1.7 + 0.33 * len(queries)),
        width_ratios=[10, 2],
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
    display.draw_matrix(
        right,
        np.ones_like(scores),
        text=plus_or_minus(scores >= 0),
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
        _draw_queries(queries, [f"row {i}" for i in range(4)]),
        "An enormous number, Inf, pins the orange vector at −. The count then "
        "gives away the blue vector's sign.",
        alt="Four queries with Inf at coordinate 4, which only the orange "
        "vector uses. Orange says minus to all four, and blue says plus, "
        "minus, minus, plus.",
    )


def assumption_1(own_coordinates: Callable[[Any], list[list[int]]]) -> None:
    """Outline what the chapter's function finds in two mixtures."""
    mixtures = {
        "holds": [[1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 0, 0], [0, 0, 0, 1, 1, 1]],
        "fails": [[1, 1, 1, 0, 0, 0], [0, 0, 1, 1, 0, 0], [0, 0, 0, 1, 1, 1]],
    }
    fig, axes = display.figure(2, size=(6.6, 1.9))
    for ax, (title, mixture) in zip(axes, mixtures.items(), strict=True):
        own = [
            i for coordinates in own_coordinates(mixture) for i in coordinates
        ]
        display.draw_vectors(
            ax, mixture, text=None, columns=own, title=f"Assumption 1 {title}"
        )
    display.show(
        fig,
        "Outlined coordinates have one user. On the right, the orange vector "
        "has none of them.",
        alt="Two mixtures of three supports. In the second, the middle "
        "support is covered by the other two together, though by neither "
        "alone.",
    )


def share_separable(pools: Sequence[int], rates: Sequence[Rate]) -> None:
    """Plot how often Assumption 1 holds, for each size of the pool."""
    fig, ax = display.figure(size=(5.4, 2.5))
    ax.plot(pools, [rate.share for rate in rates], "o-", color="black", ms=4)
    ax.set(xlabel="features in the pool", ylabel="share that is separable")
    display.show(
        fig,
        f"With a pool of {pools[2]}, Assumption 1 holds in "
        f"{rates[2].share:.0%} of {rates[2].n_trials} draws.",
        alt="The share rises from zero at a pool of 6 to nearly one at a "
        "pool of 30.",
    )


def guessing_the_pins() -> None:
    """Show one query under three guesses at where the pins belong."""
    guesses = np.tile([1.0, -2, 1, 1, 2, -1, 1, 2, -1, 1], (3, 1))
    for row, pins in zip(guesses, ([0, 7], [1, 8], [4, 9]), strict=True):
        row[pins] = 1e30
    display.show(
        _draw_queries(guesses, ["pins neither", "pins both", "lucky"]),
        "One point under three guesses. Only the last pins the orange vector "
        "and leaves the blue one free.",
        alt="Three copies of one query, with Inf at coordinates 0 and 7, at "
        "1 and 8, and at 4 and 9.",
    )


def walk_between_queries() -> None:
    """Plot both inner products on the way from one query to another."""
    a, b = np.array([0.9, 0.15]), np.array([0.15, 0.9])
    worlds = {
        "one vector likes both": [[1, 0.7], [-0.5, -1]],
        "each vector likes one": [[1, -0.3], [-1, 0.6]],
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


def proven_costs() -> None:
    """Tabulate what each theorem's method costs on one problem."""
    plan_for = partial(mixclf.plan_recovery, 1000, 5, 2, 0.05)
    rows = [
        (
            "Theorem 1",
            "supports only",
            mixclf.plan_support(1000, 5, 2).n_queries,
        ),
        ("Theorem 2", "two-stage", plan_for().n_queries),
        ("Theorem 3", "single-stage", plan_for("single-stage").n_queries),
        ("Theorem 4", "pair, different supports", plan_for("pair").n_queries),
    ]
    for delta in (0.2, 0.01):
        equal = plan_for("pair", delta=delta)
        stages = equal.ruff, equal.puff, equal.aligned
        at_most = sum(stage.n_queries for stage in stages if stage)
        rows.append(
            ("Theorem 4", f"pair, equal supports, δ = {delta}", at_most)
        )
    display.table(
        ["Result", "Method", "Queries, at most"],
        rows,
        caption="The proven cost at n = 1000, k = 5, ℓ = 2 and ε = 0.05. For "
        "equal supports it includes our walks against the axes.",
    )


def cost_as_the_mixture_grows() -> Widget:
    """Plot the proven costs of Theorems 2 and 3 against k, for each ℓ."""

    def cost(k: int, ell: int, method: Any) -> int:
        """Count the queries of one plan."""
        return mixclf.plan_recovery(1000, k, ell, 0.05, method).n_queries

    frames = []
    ks = [2, 3, 5, 8, 12, 20]
    for ell in (2, 3, 4, 5):
        fig, ax = display.figure(size=(5.6, 2.9))
        for method, style in (("single-stage", "ks--"), ("two-stage", "ko-")):
            costs = [cost(k, ell, method) for k in ks]
            ax.semilogy(ks, costs, style, ms=4, label=method)
        ax.set(
            xlabel="sparsity k", ylabel="queries", ylim=(1e6, 1e21), xticks=ks
        )
        ax.legend(loc="upper left", ncols=2)
        two, one = cost(5, ell, "two-stage"), cost(5, ell, "single-stage")
        caption = (
            f"At k = 5, two stages take {two:,}, and one stage "
            f"{one / two:,.0f}× that."
        )
        frames.append(display.Frame(fig, caption, label=f"ℓ = {ell}"))
    return display.explorer(
        "The proven cost as the mixture grows (n = 1000, ε = 0.05)",
        frames,
        alt="Cost against sparsity on a logarithmic axis; the single-stage "
        "curve is far higher.",
    )


def cost_against_n(sizes: Sequence[int], paper: Array, obvious: Array) -> None:
    """Plot the costs of the two ways to find the supports."""
    fig, ax = display.figure(size=(5.6, 2.9))
    ax.loglog(sizes, paper, color="black", label="the paper's method")
    ax.loglog(
        sizes,
        obvious,
        "--",
        color=display.GREY,
        label="one coordinate at a time",
    )
    ax.set(xlabel="features n", ylabel="queries for the supports")
    ax.legend()
    display.show(
        fig,
        "The paper's cost is nearly flat in n. It wins, but only for very "
        "large n (k = 5, ℓ = 2).",
        alt="A nearly level curve near a hundred million is crossed by a "
        "steadily rising one.",
    )
