"""The figures of Chapter 4a."""

import numpy as np

import mixclf
from mixclf import display

from .._drawing import plus_or_minus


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
