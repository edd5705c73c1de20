"""The plot of Chapter 4a's experiment. It runs on the page too."""

from collections.abc import Sequence

import numpy as np

from .._plot import Axis, Plot, add_shares, need_runs
from .._types import Array


def plot_wrong_counts(
    batches: Sequence[int],
    wrong: Array,
    positive: int,
    negative: int,
    zero: int,
    control: bool = False,
) -> None:
    """Plot the share of wrong counts at each batch size, with Lemma 5."""
    need_runs(batches, wrong)
    ell, trials = positive + negative + zero, wrong.shape[1]
    plot = Plot(
        Axis("batch size T", batches),
        Axis("share of wrong counts", [0.5 / trials, 1], log=True),
    )
    T = np.linspace(0, plot.x.high, 200)
    bound = np.minimum(1, 4 * np.exp(-T / (2 * ell**2)))
    bound[bound < plot.y.low] = np.nan
    plot.add("bound", "Lemma 5: at most this", T, bound)
    add_shares(plot, batches, wrong)
    last = int(np.argmax(batches))
    plot.show(
        "Control, without the flip. "
        * control
        + f"Of ℓ = {ell} vectors, {positive} positive, {negative} negative "
        f"and {zero} zero on the query. At T = {batches[last]}, "
        f"{wrong[last].sum():,} of {trials:,} trials gave a wrong count. The "
        "bars are 95% intervals.",
        alt="The share of wrong counts against the batch size, on a "
        "logarithmic axis, beside the dashed bound of Lemma 5.",
    )
