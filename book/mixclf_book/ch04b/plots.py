"""The plots of Chapter 4b's experiments. They run on the page too."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._plot import Axis, Plot, add_shares, need_runs
from .._types import Array


def plot_robust(
    bands: Sequence[int], broken: Array, n: int, t: int, control: bool = False
) -> None:
    """Plot how many families are not robust, with the bound of Lemma 7."""
    height, choices = 8 * t, _choices(n, 1, t)
    _plot_broken(
        np.multiply(bands, height),
        broken,
        lambda rows: choices * np.exp(-rows / height / 4),
        "Lemma 7",
        "Control, with short bands. "
        * control
        + f"Random families of n = {n} sets, tested against every choice of "
        f"one set and t = {t} others.",
    )


def plot_cover_free(
    rows: Sequence[int],
    broken: Array,
    n: int,
    r: int,
    t: int,
    control: bool = False,
) -> None:
    """Plot how many families are not cover-free, with Lemma 9's bound."""
    choices, p = _choices(n, r, t), r / (r + t)
    _plot_broken(
        rows,
        broken,
        lambda m: choices * np.exp(-(p**r) * (1 - p) ** t * m),
        "Lemma 9",
        "Control, with fair coins. "
        * control
        + f"Random families of n = {n} sets, tested against every choice of "
        f"r = {r} sets and t = {t} others.",
    )


def _choices(n: int, r: int, t: int) -> float:
    """Bound the ways to choose r sets and t others, as the proofs do."""
    if min(r, t) < 1 or n < r + t:
        raise ValueError(
            f"there is no way to choose {r} of n = {n} sets and then t = {t} "
            "others. Make both numbers positive, and n at least their sum."
        )
    return float(n) ** (r + t)


def _plot_broken(
    rows: ArrayLike,
    broken: Array,
    bound: Callable[[Array], Array],
    lemma: str,
    setting: str,
) -> None:
    """Plot the share of families that fail against their number of rows."""
    need_runs(rows, broken)
    plot = Plot(Axis("rows m", rows), Axis("share that fail the test", [1]))
    m = np.linspace(0, plot.x.high, 200)
    plot.add("bound", f"{lemma}: at most this", m, np.minimum(1, bound(m)))
    add_shares(plot, rows, broken)
    plot.show(
        f"{setting} With {np.max(rows):,} rows, "
        f"{broken[np.argmax(rows)].sum()} of {broken.shape[1]} families "
        "failed. The bars are 95% intervals.",
        alt="The share of random families that fail, against their number of "
        f"rows, beside the dashed bound of {lemma}.",
    )
