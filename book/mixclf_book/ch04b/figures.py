"""The figures of Chapter 4b."""

import numpy as np

from mixclf import display, families
from mixclf.display._widget import Widget


def poisoned_bottles() -> None:
    """Show nine tests of twelve bottles. The sets are lines in a plane."""
    sloped = [
        {3 * x + (a * x + b) % 3 for x in range(3)}
        for a in range(3)
        for b in range(3)
    ]
    upright = [{3 * x + y for y in range(3)} for x in range(3)]
    design = families.SetFamily.from_sets(sloped + upright).matrix.toarray()
    positive = design[:, [4, 9]].any(axis=1)
    fig, (ax, side) = display.figure(2, size=(6, 3), width_ratios=[12, 1.2])
    display.draw_matrix(ax, design, xlabel="bottle", ylabel="test")
    marks = np.where(positive, "!", "")[:, None]
    display.draw_matrix(
        side, positive[:, None], text=marks, colors=display.ACCENT
    )
    side.set(xticks=[0], xticklabels=["poison?"], yticks=[])
    display.show(
        fig,
        "Each test (row) mixes four bottles. Five tests found poison. Which "
        "bottles are bad?",
        alt="A 9 by 12 grid with three marks per column. Tests "
        f"{np.flatnonzero(positive)} are positive.",
    )


def lines_as_sets() -> Widget:
    """Cover one of Kautz and Singleton's sets with more and more others."""
    polynomials = families.kautz_singleton(n=49, t=2, alpha=0.5)
    frames = []
    target, *others = (
        np.flatnonzero(c) for c in polynomials.columns([8, 1, 14, 47]).T
    )
    for t in range(len(others) + 1):
        fig, ax = display.figure(size=(4.8, 2.9))
        ax.plot(*np.divmod(np.arange(35), 7), ".", color="#BBBBBB")
        ax.plot(*np.divmod(target, 7), "o", color=display.ACCENT, ms=17)
        for points, marker in zip(others[:t], "xs^", strict=False):
            ax.plot(
                *np.divmod(points, 7), marker, color="black", mfc="none", ms=9
            )
        ax.set(xlabel="x", ylabel="y")
        ax.set(xticks=range(5), ylim=(-0.6, 6.6))
        lost = int(np.isin(target, others[:t]).sum())
        state = "less than half" if lost < 3 else "more than half"
        caption = (
            f"Other lines cover {lost} of the yellow line's 5 points, {state}."
        )
        frames.append(display.Frame(fig, caption, label=f"t = {t}"))
    return display.explorer(
        "Lines modulo 7: each point is a row of the matrix, and each line a set",
        frames,
        alt="A 5 by 7 grid with one line in yellow, crossed by other lines "
        "in one dot each.",
    )
