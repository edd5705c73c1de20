"""The figures of Chapter 2."""

from collections.abc import Sequence

import numpy as np
from scipy.stats import binom

from mixclf import display, example
from mixclf.display._widget import Widget

from .._types import Array


def offer() -> None:
    """Show the running example above an answer that only looks wrong."""
    vectors = example.vectors()
    offered = np.array([3 * vectors[1], vectors[0] + 0.05 * np.eye(10)[6]])

    fig, (top, bottom) = display.figure(1, 2, size=(6.6, 2.7))
    display.draw_vectors(top, vectors, title="hidden", xlabel="")
    display.draw_matrix(
        bottom,
        offered,
        text=True,
        yticks=["first", "second"],
        title="offered",
        xlabel="coordinate",
    )
    display.show(
        fig,
        "Row by row, the offer looks nothing like the truth. Is it a good "
        "answer?",
        alt="The two hidden vectors, and below them the same two swapped, "
        "one tripled and one slightly changed.",
    )


def two_ways_to_count(by_hand: Sequence[int], simulated: Array) -> None:
    """Compare two histograms of the −1s in 12 replies with the binomial."""
    fig, ax = display.figure(size=(6, 2.6))
    tally = np.arange(13)
    for shift, counts, color, name in (
        (-0.2, by_hand, display.GREY, "reply by reply"),
        (0.2, simulated, display.ACCENT, "one draw"),
    ):
        shares = np.bincount(counts, minlength=13) / len(counts)
        ax.bar(tally + shift, shares, 0.4, fc=color, label=name)
    ax.plot(tally, binom.pmf(tally, 12, 0.5), "k_", ms=22, label="binomial")
    ax.set(xlabel="replies of −1, out of 12", ylabel="share of batches")
    ax.legend(markerscale=0.6)
    display.show(
        fig,
        "Tossing every coin and drawing one binomial number give the same "
        "distribution.",
        alt="Two bell-shaped histograms centred on 6, both matching the "
        "binomial probabilities.",
    )


def what_an_error_looks_like() -> Widget:
    """Shade the directions that an estimate mislabels, for four errors."""
    frames = []
    for eps in (1.0, 0.5, 0.2, 0.05):
        theta = 2 * np.arcsin(eps / 2)
        fig, ax = display.figure(size=(3.6, 3.1))
        for start in (np.pi / 2, -np.pi / 2):
            arc = np.linspace(start, start + theta, 30)
            ax.fill(
                [0, *np.cos(arc)], [0, *np.sin(arc)], color=display.ACCENT, lw=0
            )
        display.draw_lines(ax, [1, 0])
        display.draw_lines(ax, [np.cos(theta), np.sin(theta)], dashed=True)
        caption = (
            f"The estimate (dashed) is {np.degrees(theta):.0f}° off, and "
            f"mislabels the yellow wedges: {theta / np.pi:.1%} of all "
            "directions."
        )
        frames.append(display.Frame(fig, caption, label=f"ε = {eps}"))
    return display.explorer(
        "What an error of ε looks like",
        frames,
        alt="A true line and an estimated line, with the two wedges between "
        "them shaded.",
    )


def kinds_of_supports(kinds: Sequence[str], planted: Sequence[Array]) -> None:
    """Show a mixture of each of the three kinds."""
    fig, axes = display.figure(1, 3, size=(6.6, 3.3), sharex=True)
    for ax, kind, mixture in zip(axes, kinds, planted, strict=True):
        display.draw_vectors(ax, mixture, text=None, title=kind, xlabel="")
    axes[-1].set_xlabel("coordinate")
    display.show(
        fig,
        "Three kinds of supports. From top to bottom, the vectors get harder "
        "to tell apart.",
        alt="Separable supports each have a coordinate of their own. A "
        "nested support lies inside the other. Identical supports coincide.",
    )
