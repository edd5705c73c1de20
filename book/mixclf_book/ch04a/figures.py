"""The figures of Chapter 4a."""

from collections.abc import Mapping

import numpy as np

import mixclf
from mixclf import display

from .._drawing import plus_or_minus
from .._types import Array


def strip_of_replies() -> None:
    """Show 24 replies to one query, from three classifiers."""
    trio = mixclf.MixtureOracle([[1], [-1], [-1]], rng=0)
    tape = 1 - 2 * trio.negatives(np.ones((24, 1)), repeats=1)
    fig, ax = display.figure(size=(6.6, 0.95))
    signs = plus_or_minus(tape > 0)
    display.draw_matrix(
        ax, tape < 0, text=signs, yticks=[], xlabel="reply number"
    )
    display.show(
        fig,
        f"{np.sum(tape < 0)} of these 24 replies are −1. One classifier in "
        "three, or two?",
        alt="A strip of 24 replies: " + " ".join(signs),
    )


def failure_against_batch(
    sizes: Array,
    bound: Mapping[int, Array],
    printed: Mapping[int, Array],
    symmetric: Mapping[int, Array],
) -> None:
    """Plot both estimators' chances of a wrong count, for ℓ = 2 and 3."""
    first = {ell: sizes[np.argmax(printed[ell] > bound[ell])] for ell in bound}
    fig, axes = display.figure(2, size=(6.6, 3.1))
    for ax, ell in zip(axes, (2, 3), strict=True):
        ax.semilogy(
            sizes, printed[ell], color=display.COLORS[3], lw=1, label="printed"
        )
        ax.semilogy(
            sizes, symmetric[ell], color="black", lw=1, label="symmetric"
        )
        ax.semilogy(
            sizes, bound[ell], "--", color=display.GREY, label="Lemma 5"
        )
        ax.set(xlabel="batch size T", title=f"ℓ = {ell}")
    axes[0].set_ylabel("probability of a wrong count")
    axes[0].legend()
    display.show(
        fig,
        f"The printed estimator first crosses the bound at T = {first[2]} and "
        f"at T = {first[3]}, and then pulls away. The symmetric one never "
        "does.",
        alt="Exact failure probabilities on a logarithmic axis. The printed "
        "estimator's curve falls about half as steeply as the bound; the "
        "symmetric one runs below the bound.",
    )


def failure_table(bound: Array, printed: Array, symmetric: Array) -> None:
    """Tabulate two batch sizes for ℓ = 2. The arrays begin at T = 1."""
    columns = bound, printed, symmetric
    display.table(
        ["T", "Lemma 5", "printed", "symmetric"],
        [(T, *(f"{risk[T - 1]:.3e}" for risk in columns)) for T in (101, 201)],
        caption="Exact failure probabilities for ℓ = 2.",
    )
