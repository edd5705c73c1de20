"""The figures of Chapter 6."""

import numpy as np

from mixclf import display, example

from .._drawing import legend_beside, plus_or_minus
from .._types import Array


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


def hidden_and_recovered(hidden: Array, estimates: Array) -> None:
    """Draw three hidden vectors as bars, and their estimates as crosses."""
    used = np.flatnonzero(hidden.any(axis=0))
    order = np.argmax(hidden @ estimates.T, axis=1)
    fig, ax = display.figure(size=(6.6, 2.7))
    for t, shift in enumerate((-0.28, 0, 0.28)):
        x = np.arange(len(used)) + shift
        ax.bar(x, hidden[t, used], 0.26, label=f"hidden $\\beta^{t}$")
        ax.plot(
            x,
            estimates[order[t], used],
            "kx",
            label="recovered" if t == 2 else None,
        )
    ax.axhline(0, color="black", lw=0.6)
    ax.set_xticks(range(len(used)), used)
    ax.set(xlabel="coordinate (the unused ones are left out)", ylabel="entry")
    legend_beside(ax)
    display.show(
        fig,
        f"Three classifiers in {hidden.shape[1]} dimensions, recovered from "
        "signs alone.",
        alt="Bars show the hidden entries, and a cross sits on the end of "
        "every bar.",
    )


def ghost_sample() -> None:
    """Illustrate the coin tosses in the proof of Lemma 12."""
    wrong = np.zeros((2, 16), dtype=bool)
    wrong[1, [1, 4, 8, 9, 14]] = True
    tossed = np.where(
        np.isin(range(16), [0, 3, 4, 6, 7, 9, 10, 13]), wrong[::-1], wrong
    )
    fig, axes = display.figure(1, 2, size=(6.6, 2.6), sharex=True)
    titles = ("what a surviving bad vector needs", "what the coins usually do")
    for ax, marks, title in zip(axes, (wrong, tossed), titles, strict=True):
        text = np.where(marks, "×", "")
        display.draw_matrix(ax, marks, text=text, colors=display.ACCENT)
        ax.set(title=title, yticklabels=["real", "ghost"])
    axes[1].set_xlabel("pair of queries")
    display.show(
        fig,
        "One bad vector's five mistakes (×). All five coins must send them "
        "to the ghost row, which happens once in 2⁵ times.",
        alt="Two rows of sixteen queries. Above, five mistakes are all in "
        "the ghost row. Below, two of them are in the real row.",
    )
