"""The plot of Chapter 5's experiment. It runs on the page too."""

from collections.abc import Sequence

import numpy as np

from .._plot import Axis, Plot, about_problems, add_shares, need_runs
from .._types import Array


def plot_supports(
    fractions: Sequence[float],
    right: Array,
    problems: Sequence[Exception],
    n: int,
    k: int,
    ell: int,
    eta: float,
    control: bool = False,
) -> None:
    """Plot how many runs find every support, with Theorem 1's promise."""
    need_runs(fractions, right)
    if not 0 < eta < 1:
        raise ValueError(f"eta is a probability, so it cannot be {eta}.")
    plot = Plot(
        Axis("rows, as a fraction of the proven", [*fractions, 1, 2], log=True),
        Axis("share that find every support", [1]),
    )
    corners = [plot.x.low, 1, 1, plot.x.high], [0, 0, 1 - eta, 1 - eta]
    plot.add("bound", "Theorem 1: at least this", *corners)
    add_shares(plot, fractions, right)
    last = int(np.argmax(fractions))
    plot.show(
        "Control, without the vote. "
        * control
        + f"n = {n}, k = {k}, ℓ = {ell} and η = {eta:g}. With "
        f"{100 * fractions[last]:g}% of the proven rows, {right[last].sum()} "
        f"of {right.shape[1]} runs found every support. The bars are 95% "
        "intervals." + about_problems(problems, "counted as not found"),
        alt="The share of runs that find every support, against the number of "
        "rows, beside a dashed step at the number that Theorem 1 asks for.",
    )
