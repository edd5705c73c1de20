"""An experiment's plot, laid out once for Jupyter and for the page.

The page has no Matplotlib, so a plot is plain data: marks and ticks in the unit
square. `_plot_drawing` draws them in Jupyter, and `plot.js` on the page.
"""

import json
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _page
from ._types import Array

Look = Literal["runs", "measured", "intervals", "bound", "stopped", "none"]

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MARGIN = 0.04
"""The share of each axis that is left empty at either end."""


class Axis:
    """An axis with round ends and ticks, which covers some values."""

    def __init__(
        self, label: str, values: ArrayLike, log: bool = False
    ) -> None:
        """Choose the ticks, of which the first and the last are the ends."""
        values = np.asarray(values, dtype=float)
        values = values[np.isfinite(values)]
        self.label, self.log = label, log
        self.ticks = (_powers_of_ten if log else _round_steps)(values)
        self.low, self.high = self.ticks[0], self.ticks[-1]

    def place(self, values: ArrayLike) -> Array:
        """Return how far along the axis each value is, from 0 to 1."""
        scale = np.log if self.log else np.asarray
        inside = np.clip(np.asarray(values, dtype=float), self.low, self.high)
        start, end = scale(self.low), scale(self.high)
        share = (scale(inside) - start) / (end - start)
        return _MARGIN + (1 - 2 * _MARGIN) * share

    def layout(self) -> dict[str, Any]:
        """Return the label, and the place and the text of each tick."""
        ticks = self.ticks[:: 1 + len(self.ticks) // 9]
        is_wide = self.log and not 1e-3 <= self.low <= self.high <= 1e4
        texts = [_as_power(x) if is_wide else f"{x:,g}" for x in ticks]
        places = self.place(ticks).tolist()
        return {
            "label": self.label,
            "ticks": list(zip(places, texts, strict=True)),
        }


def _powers_of_ten(values: Array) -> Array:
    """List the powers of ten that enclose the positive values."""
    exponents = np.log10(values[values > 0]).round(9)
    first = np.floor(exponents.min())
    last = max(np.ceil(exponents.max()), first + 1)
    return 10.0 ** np.arange(first, last + 1)


def _round_steps(values: Array) -> Array:
    """List up to seven round numbers, from 0 to beyond the values."""
    top = values.max() or 1
    unit = 10.0 ** np.floor(np.log10(top / 6))
    step = next(unit * x for x in (1, 2, 5, 10) if top <= 6 * unit * x)
    return step * np.arange(np.ceil(round(top / step, 9)) + 1)


def _as_power(value: float) -> str:
    """Write a power of ten with a raised exponent."""
    exponent = round(np.log10(value))
    if exponent in (0, 1):
        return str(10**exponent)
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


class Plot:
    """Some series of points on two axes."""

    def __init__(self, x: Axis, y: Axis) -> None:
        """Start with no series."""
        self.x, self.y = x, y
        self.series: list[dict[str, Any]] = []

    def add(self, look: Look, label: str, x: ArrayLike, y: ArrayLike) -> None:
        """Add points, less any that are NaN. Intervals are pairs of points."""
        x, y = (np.ravel(part) for part in np.broadcast_arrays(x, y))
        known = ~np.isnan(y)
        places = self.x.place(x[known]), self.y.place(y[known])
        points = np.column_stack(places).round(4).tolist()
        if points:
            self.series.append({"look": look, "label": label, "points": points})

    def show(self, caption: str, alt: str) -> None:
        """Draw the plot, wherever this is running."""
        layout = {
            "x": self.x.layout(),
            "y": self.y.layout(),
            "series": self.series,
            "caption": caption,
            "alt": alt,
        }
        if _page.tell:
            _page.tell("plot", json.dumps(layout))
        else:
            from ._plot_drawing import draw

            draw(layout)


def add_shares(plot: Plot, x: ArrayLike, outcomes: Array) -> None:
    """Add the share of True in each row, with Wilson's 95% interval."""
    x, trials = np.asarray(x), outcomes.shape[1]
    share, spread = outcomes.mean(axis=1), 1.96**2 / trials
    centre = (share + spread / 2) / (1 + spread)
    half = np.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    ends = np.column_stack([centre - half, centre + half])
    shown = share > 0 if plot.y.log else np.ones(len(x), dtype=bool)
    order = np.argsort(x[shown])
    plot.add("intervals", "", x[shown, None], ends[shown])
    plot.add("measured", "measured", x[shown][order], share[shown][order])
    plot.add("none", "none seen", x[~shown], plot.y.low)


def need_runs(x: ArrayLike, results: Array) -> None:
    """Refuse an experiment that has nothing to draw."""
    if results.size == 0 or np.min(x) <= 0:
        raise ValueError(
            "an experiment needs at least one trial, and a list of at least "
            "one size, all of them positive."
        )


def about_problems(
    problems: Sequence[Exception], n_runs: int, fate: str
) -> str:
    """Say how many runs raised an error, and quote the first of each kind."""
    first: dict[str, Exception] = {}
    for problem in problems:
        first.setdefault(type(problem).__name__, problem)
    quoted = [f"“{kind}: {problem}”" for kind, problem in first.items()]
    if not quoted:
        return ""
    return (
        f" Of all {n_runs:,} runs in the plot, {len(problems):,} stopped with "
        f"an error ({fate}). The first said {' and another '.join(quoted)}"
    )
