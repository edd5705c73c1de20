"""The figures of Chapter 8a."""

import numpy as np

import mixclf
from mixclf import display
from mixclf.display._widget import Widget

from .._drawing import INK, show_vectors
from .._example import nested_vectors
from .._types import Array


def nested_supports() -> None:
    """Show a pair in which only one vector has a coordinate of its own."""
    show_vectors(
        nested_vectors(),
        "The running example with orange moved inside blue. Only blue has a "
        "coordinate of its own.",
        alt="Vector 0 uses coordinates 1, 3 and 6. Vector 1 uses only 3 and 6.",
        columns=[1],
    )


def two_counts_give_two_votes(orange_votes: Array, blue_votes: Array) -> None:
    """Tabulate the counts with and without the pin, and the votes."""
    fig, ax = display.figure(size=(6.6, 2.2))
    table = [
        orange_votes + 1,
        orange_votes,
        orange_votes + blue_votes,
        blue_votes,
    ]
    names = [
        "A: count with the pin",
        "orange = A − 1",
        "B: count without it",
        "blue = B − orange",
    ]
    colors = np.array([[INK], [display.COLORS[1]], [INK], [display.COLORS[0]]])
    display.draw_matrix(
        ax, table, text=True, colors=colors, yticks=names, xlabel="query"
    )
    display.show(
        fig,
        "Two counts per query give both votes (1 for +, 0 for −).",
        alt="Four rows of twelve numbers: two rows of counts, and the two "
        "rows of votes that follow.",
    )


def fading_coordinate(nested: Array) -> Widget:
    """Recover the pair again and again, as blue's own entry shrinks to 0."""
    frames = []
    for size in (1, 1e-4, 1e-12, 1e-20, 0):
        fading = nested.copy()
        fading[0, 1] *= size
        try:
            run = mixclf.recover(
                mixclf.MixtureOracle(fading, 0), 3, 0.05, "pair", rng=1
            )
            caption = (
                "The error is "
                f"{mixclf.recovery_error(fading, run.vectors):.4f}."
            )
        except mixclf.RecoveryError as error:
            caption = f"Refused: {error}"
        fig, ax = display.figure(size=(6.6, 1.5))
        text = np.vectorize(_briefly)(fading)
        display.draw_vectors(ax, fading, text=text, columns=[1])
        frames.append(display.Frame(fig, caption, label=f"entry × {size:g}"))
    return display.explorer(
        "Blue's own coordinate fades away",
        frames,
        alt="The nested pair, with a smaller and smaller entry in coordinate "
        "1.",
    )


def _briefly(entry: float) -> str:
    """Write an entry so that it fits in a cell, however small it is."""
    return f"{entry:.2g}" if entry == 0 or abs(entry) > 0.01 else f"{entry:.0e}"
