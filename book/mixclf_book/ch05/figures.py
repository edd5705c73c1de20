"""The figures of Chapter 5."""

from functools import partial

import numpy as np

import mixclf
from mixclf import display, example, families
from mixclf.algorithms.counts import estimate_counts
from mixclf.display._widget import Widget

from .._drawing import legend_beside
from .._types import Array


def two_mixtures() -> None:
    """Show two mixtures that Algorithm 3 alone cannot tell apart."""
    rival = np.array(
        [np.isin(range(10), support) for support in ([1, 3, 8], [3, 4, 6])]
    )
    fig, axes = display.figure(1, 2, size=(6.6, 2.6), sharex=True)
    display.draw_vectors(
        axes[0], example.vectors(), text=None, xlabel="", title="this mixture?"
    )
    display.draw_vectors(axes[1], rival, text=None, title="or this one?")
    display.show(
        fig,
        "Two mixtures in which every coordinate has the same number of users.",
        alt="Supports 1, 3, 6 and 3, 4, 8 above; supports 1, 3, 8 and 3, 4, "
        "6 below.",
    )


def the_vote(hidden: Array, proven_rows: int) -> Widget:
    """Show Algorithm 3's first vote, for families up to the proven size."""
    ell, n = hidden.shape
    k = np.count_nonzero(hidden, axis=1).max()
    used, oracle = hidden.any(axis=0), mixclf.MixtureOracle(hidden, 4)
    draw = partial(families.random_robust_union_free, n, ell * k, rng=3)
    frames = []
    for rows in (120, 360, 600, 1800, proven_rows):
        family = draw(n_rows=rows)
        counts = estimate_counts(oracle, family.matrix, 500).nonzero
        share = family.matrix.T @ (counts > 0).astype(int) / family.set_sizes
        fig, ax = display.figure(size=(6.2, 2.4))
        ax.plot(np.where(used, np.nan, share), ".", ms=2.5, c=display.GREY)
        ax.plot(np.where(used, share, np.nan), "o", c=display.ACCENT, mec="k")
        legend_beside(ax, ["unused", "used"])
        ax.axhline(0.5, color="black", ls=":")
        ax.set(xlabel="coordinate", ylim=(-0.05, 1.08))
        ax.set_ylabel("share of its rows\nthat are non-zero")
        caption = (
            f"Each coordinate is in {family.set_sizes[0]} of the rows. Unused "
            "coordinates that reach the dotted line and are wrongly elected: "
            f"{np.sum(share[~used] >= 0.5)}."
        )
        frames.append(display.Frame(fig, caption, label=f"{rows:,} rows"))
    return display.explorer(
        f"The vote at level 1 (n = {n}, k = {k}, ℓ = {ell})",
        frames,
        alt="A thousand dots. Used coordinates sit at 1; unused ones gather "
        "well below one half as rows are added.",
    )
