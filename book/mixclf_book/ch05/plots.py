"""The bound and the plot of Chapter 5's experiment. It runs on the page too."""

from collections.abc import Sequence

import numpy as np

from .._plot import Axis, Plot, about_problems, add_shares, need_runs
from .._types import Array


def proven_sizes(n: int, k: int, ell: int, eta: float) -> tuple[int, int, int]:
    """Return the RUFF's bands, the PUFF's rows and the batch size.

    By the proofs, each of the three fails with probability at most η/3.
    """
    if not 0 < eta < 1:
        raise ValueError(f"eta is a probability, so it cannot be {eta}.")
    t = ell * k  # the most coordinates that can be used
    ln_n, ln_odds = np.log(n), np.log(3 / eta)
    bands = np.ceil(4 * ((t + 1) * ln_n + ln_odds))  # Lemma 7, of height 8t
    s = (2 / (t + 2)) ** 2 * (t / (t + 2)) ** t
    puff_rows = np.ceil(((t + 2) * ln_n + ln_odds) / s)  # Lemma 9
    m = bands * 8 * t + (ell + 1) * puff_rows  # the different queries
    T = np.ceil(2 * ell**2 * (np.log(4 * m) + ln_odds))  # Lemma 5
    return int(bands), int(puff_rows), int(T)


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
        "intervals."
        + about_problems(problems, right.size, "counted as not found"),
        alt="The share of runs that find every support, against the number of "
        "rows, beside a dashed step at the number that Theorem 1 asks for.",
    )
