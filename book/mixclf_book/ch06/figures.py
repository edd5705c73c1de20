"""The figures of Chapter 6."""

import numpy as np

from mixclf import display, example

from .._drawing import plus_or_minus


def pinned_signs() -> None:
    """Show the signs of 16 queries, without and with a huge entry."""
    vectors = example.vectors()
    plain = np.random.default_rng(1).standard_normal((16, 10))
    pinned = np.where(np.arange(10) == 4, 1e30, plain)

    fig, axes = display.figure(1, 2, size=(6.6, 2.7), sharex=True)
    titles = (
        "16 Gaussian queries",
        "the same queries, with a huge number in coordinate 4",
    )
    for ax, queries, title in zip(axes, (plain, pinned), titles, strict=True):
        positive = vectors @ queries.T > 0
        display.draw_vectors(
            ax, positive, text=plus_or_minus(positive), title=title, xlabel=""
        )
    axes[1].set_xlabel("query")
    display.show(
        fig,
        "The signs of the running example. The huge entry pins orange, and "
        "leaves blue as it was.",
        alt="Above, both vectors have mixed signs. Below, vector 0 has the "
        "same signs and vector 1 has only minuses.",
    )
