"""The figures of Chapter 5."""

import numpy as np

from mixclf import display, example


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
        "Each coordinate is used by as many vectors above as below, and yet the "
        "supports differ.",
        alt="Supports 1, 3, 6 and 3, 4, 8 above; supports 1, 3, 8 and 3, 4, "
        "6 below.",
    )
