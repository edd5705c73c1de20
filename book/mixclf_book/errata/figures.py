"""The figure of the errata."""

import numpy as np

from mixclf import display
from mixclf.algorithms.batches import worst_failure
from mixclf.algorithms.counts import printed_estimator, symmetric_estimator


def failure_against_batch() -> None:
    """Plot both estimators' exact chances of a wrong count, with Lemma 5."""
    sizes, crossings = np.arange(1, 211), []
    fig, axes = display.figure(2, size=(6.6, 3.1))
    for ax, ell in zip(axes, (2, 3), strict=True):
        bound = 4 * np.exp(-sizes / (2 * ell**2))
        papers = [
            worst_failure(ell, T, printed_estimator) for T in sizes.tolist()
        ]
        ours = [
            worst_failure(ell, T, symmetric_estimator) for T in sizes.tolist()
        ]
        crossings.append(sizes[np.argmax(papers > bound)])
        ax.semilogy(sizes, papers, c=display.COLORS[3], lw=1, label="the paper")
        ax.semilogy(sizes, ours, color="black", lw=1, label="repaired")
        ax.semilogy(sizes, bound, "--", color=display.GREY, label="Lemma 5")
        ax.set(xlabel="batch size T", title=f"ℓ = {ell}")
    axes[0].set_ylabel("probability of a wrong count")
    axes[0].legend()
    display.show(
        fig,
        "Exact probabilities, for the worst true counts. The paper's estimator "
        f"first exceeds the bound at T = {crossings[0]} for ℓ = 2, and at "
        f"T = {crossings[1]} for ℓ = 3.",
        alt="Exact failure probabilities on a logarithmic axis. The curve of "
        "the paper's estimator falls about half as steeply as the bound, and "
        "the repaired one runs below the bound.",
    )
