"""The plots of Chapter 6's experiments. They run on the page too."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._plot import Axis, Plot, about_problems, need_runs
from .._types import Array

_ETA = 0.1
"""The failure probability for which the bounds are drawn."""

_PROMISED = np.geomspace(1, 1e-9, 400)
"""The errors at which a bound is worked out."""


def _labels_for(eps: Array, k: int, eta: ArrayLike) -> Array:
    """Return the number of labels that Lemma 12 asks for."""
    return 20 / eps * (k * np.log(40 / eps) + np.log(np.divide(4, eta)))


def plot_fits(
    budgets: Sequence[int],
    errors: Array,
    problems: Sequence[Exception],
    k: int,
    control: bool = False,
) -> None:
    """Plot one vector's error against its labels, with Lemma 12."""
    _plot_errors(
        ("labels m", np.asarray(budgets, dtype=float)),
        errors,
        problems,
        ("Lemma 12", _labels_for(_PROMISED, k, _ETA)),
        errors.size,
        "Control, with queries of ±1. " * control
        + f"One vector in k = {k} dimensions. With {max(budgets):,} labels",
    )


def plot_errors(
    budgets: Sequence[int],
    errors: Array,
    problems: Sequence[Exception],
    n: int,
    k: int,
    ell: int,
    T: int,
    control: bool = False,
) -> None:
    """Plot whole runs' errors against their queries, with Theorem 2."""
    per_label = ell * 2.0 * T
    # As in the proof, the fits and the counts may each fail half as often.
    labels = _labels_for(_PROMISED, k, _ETA / 2 / ell)
    wrong_count = ell * labels * 4 * np.exp(-T / (2 * ell**2))
    labels[wrong_count > _ETA / 2] = np.inf  # the batch is too small for these
    _plot_errors(
        ("queries in the second stage", per_label * np.asarray(budgets)),
        errors,
        problems,
        ("Theorem 2", per_label * labels),
        errors.shape[1],  # an error ends a whole trial
        "Control, without the pins. "
        * control
        + f"n = {n}, k = {k}, ℓ = {ell} and T = {T}. With {max(budgets):,} "
        "labels for each vector",
    )


def _plot_errors(
    budget: tuple[str, Array],
    errors: Array,
    problems: Sequence[Exception],
    bound: tuple[str, Array],
    n_runs: int,
    setting: str,
) -> None:
    """Plot errors[budget, trial], which is NaN where a run did not finish."""
    (xlabel, x), (statement, proven) = budget, bound
    need_runs(x, errors)
    finished = ~np.isnan(errors)
    medians = np.full(len(x), np.nan)
    # The median of a lucky few would flatter the method.
    for i in np.flatnonzero(finished.mean(axis=1) > 0.5):
        medians[i] = np.median(errors[i, finished[i]])
    plot = Plot(
        Axis(xlabel, x, log=True),
        Axis("error", [0.01, 2, *errors[errors > 1e-9]], log=True),
    )
    inside = (plot.x.low <= proven) & (proven <= plot.x.high)
    name = f"{statement}, for η = {_ETA}"
    plot.add("bound", name, proven[inside], _PROMISED[inside])
    plot.add("runs", "one run", x[:, None], errors)
    plot.add("measured", "median", np.sort(x), medians[np.argsort(x)])
    plot.add("stopped", "no answer", x[~finished.all(axis=1)], plot.y.high)
    last = np.argmax(x)
    answers = finished[last].sum()
    if not answers:
        result = "no run gave an answer."
    elif np.isnan(medians[last]):
        result = f"only {answers} of {errors.shape[1]} runs gave an answer."
    else:
        result = f"the median error of {answers} runs is {medians[last]:.2g}."
    plot.show(
        f"{setting}, {result}"
        + f" {statement} promises nothing at these sizes." * (not inside.any())
        + about_problems(problems, n_runs, "× marks what was left unfinished"),
        alt=f"The error against the {xlabel}, on logarithmic axes, beside the "
        f"dashed bound of {statement}.",
    )
