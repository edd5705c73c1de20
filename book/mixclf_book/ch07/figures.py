"""The figures of Chapter 7."""

import numpy as np

from mixclf import display, example, families
from mixclf.display._widget import Widget

from .._drawing import INK, PALE, plus_or_minus
from .._types import Array


def six_masks() -> None:
    """Show the running example above six guesses at where Inf belongs."""
    vectors, masks = example.vectors(), example.cff().matrix.toarray()
    words = np.where(masks, "Inf", "")
    fig, (top, ax) = display.figure(1, 2, size=(6.6, 3.3), height_ratios=[2, 6])
    display.draw_vectors(top, vectors, xticks=[], xlabel="")
    display.draw_matrix(ax, masks, text=words, colors=display.ACCENT)
    ax.set(xlabel="coordinate", ylabel="mask")
    display.show(
        fig,
        "Six blind guesses at where to put Inf. Which one lets us read blue? "
        "Which one orange?",
        alt="The running example above six rows. They put Inf on coordinates "
        + "; ".join(str(np.flatnonzero(mask).tolist()) for mask in masks),
    )


def counts_under_each_mask(vectors: Array, masks: Array) -> None:
    """Show the positive counts of the same queries under every mask."""
    gaussians = np.random.default_rng(1).standard_normal((18, 10))
    counts = (np.where(masks[:, None], 1e30, gaussians) @ vectors.T > 0).sum(
        axis=2
    )
    plus = vectors @ gaussians.T > 0
    fig, (top, ax) = display.figure(1, 2, size=(6.6, 3.3), height_ratios=[2, 6])
    display.draw_vectors(
        top, plus, text=plus_or_minus(plus), xticks=[], xlabel=""
    )
    shades = np.where(counts == 2, INK, PALE)
    display.draw_matrix(ax, counts, text=True, colors=shades, rows=[1, 4])
    ax.set(xlabel="query", ylabel="mask")
    display.show(
        fig,
        "Positive counts of 18 Gaussian queries under each mask. Row 1 "
        "copies blue; row 4 copies orange, plus one.",
        alt="Rows 0, 2 and 5 are constant. Row 3 is the sum of both vectors' "
        "votes. Rows 1 and 4 each follow one vector.",
    )


def waiting_for_a_lucky_mask() -> Widget:
    """Plot the chance that some mask is useful, for each ℓ."""
    frames = []
    for ell in (2, 3, 4, 5):
        r, t = ell - 1, 5 * ell
        p = r / (r + t)
        serves = p**r * (1 - p) ** (t - r)
        tries = np.geomspace(1, 1e8, 300)
        proven = families.cover_free_rows(1000, r, t, failure_probability=0.05)
        fig, ax = display.figure(size=(6, 2.5))
        ax.semilogx(tries, 1 - (1 - serves) ** tries, color="black")
        ax.axvline(proven, color=display.GREY, ls="--")
        ax.text(proven, 0.08, " proven", color=display.GREY)
        ax.set(xlabel="masks", ylabel="chance of a useful one")
        caption = (
            f"With disjoint supports, one mask in {1 / serves:,.0f} is useful "
            "for a given vector. To cover every possible mixture, the proof "
            f"asks for {proven:,} (for 95%)."
        )
        frames.append(display.Frame(fig, caption, label=f"ℓ = {ell}"))
    return display.explorer(
        "Waiting for a lucky mask (n = 1000, k = 5)",
        frames,
        alt="An S-shaped curve on a logarithmic axis, which moves far to the "
        "right as ℓ grows.",
    )
