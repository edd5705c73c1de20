"""What ``like`` says: the units, some real rows to test on, and how to write a query."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _validate
from .._types import BoolArray, FloatArray, IntArray
from ._tables import (
    Units,
    as_array,
    cells_of,
    encoded,
    is_present,
    library_of,
    names_of,
    table_of,
)

_CELLS = 5000  # in each column, to make valid queries of
_EVENNESS = 0.5  # the least that a value is among them, next to its column's average value
_FEW = 10  # the most values of a discrete feature
_MOST_CODES = 60  # the most values of a column that may be a category
_TRIAL = 200  # real rows on which a result is tested


class Sample:
    """The ``rows`` of ``like`` as features, with each gap filled from its own column."""

    def __init__(self, like: Any, is_valid: bool) -> None:
        self.is_valid, self._like = is_valid, like
        if library_of(like) is None and np.isscalar(like):
            n = _validate.integer("like, as a number of features,", like)
            if is_valid:
                raise ValueError(
                    "valid_inputs=True takes its values from like, which must be a sample "
                    "of real inputs and not a number."
                )
            self.units, self.rows = Units(np.zeros(n), np.ones(n)), np.zeros((0, n))
            self.trial = self.rows
            return
        names = None if library_of(like) is None else names_of(like)
        if names is not None and len(set(names)) < len(names):
            raise ValueError("two columns of like have the same name. Rename one.")
        columns = cells_of(as_array("like", like) if names is None else like)
        columns = {name: _filled(name, cells) for name, cells in columns.items()}
        levels = tuple(_levels(name, cells, is_valid) for name, cells in columns.items())
        self.rows = rows = encoded("like", columns, levels) if columns else np.zeros((0, 0))
        if len(rows) < 2 or not (varies := np.ptp(rows, axis=0) > 0).any():
            raise ValueError(
                f"no column varies in the {len(rows)} rows of like, so they set no units. "
                "Give more real inputs, or the number of features."
            )
        means = np.where(varies, rows.mean(axis=0), rows[0])
        self.units = Units(means, rows.std(axis=0), names, levels if any(levels) else ())
        self.units.deviations[~varies] = 0
        for column in np.flatnonzero([*map(len, levels)]):
            own = np.flatnonzero(self.units.owners == column)
            self.units.deviations[own[means[own].argmax()]] = 0
        # The same like must give the same trial, so that a resumed run knows those rows.
        shuffled = np.random.default_rng(0).permutation(len(rows))[: 50 * _TRIAL]
        distinct = {rows[i].tobytes(): i for i in shuffled}
        self.trial = rows[list(distinct.values())[:_TRIAL]]

    @cached_property
    def cells(self) -> FloatArray:
        """The values of which valid queries are made, in columns that are independent.

        A rare value is made commoner, or too few queries would show what it does.
        """
        rng, owners = np.random.default_rng(0), self.units.owners
        parts = []
        for column in range(owners[-1] + 1):
            values, counts = np.unique(
                self.rows[:, owners == column], axis=0, return_counts=True
            )
            weights = np.maximum(counts, _EVENNESS * counts.mean())
            parts.append(rng.choice(values, _CELLS, p=weights / weights.sum()))
        return np.hstack(parts)

    def written(self, inputs: FloatArray) -> Any:
        """Return features as ``predict`` takes them."""
        if not self.is_valid:
            is_array = self.units.columns is None
            return inputs if is_array else table_of(self._like, [*inputs.T], False)
        columns, owners = [], self.units.owners
        for column, levels in enumerate(self.units.column_levels):
            own = inputs[:, owners == column]
            cells = np.array(levels, object)[own.argmax(axis=1)] if levels else own[:, 0]
            columns.append(cells)
        return table_of(self._like, columns, True)

    def resumed(self, resume: tuple[Any, Any]) -> FloatArray:
        """Return the inputs of an earlier run, if they go with this sample."""
        if not isinstance(resume, tuple | list) or len(resume) != 2:
            raise TypeError(
                "resume must be (inputs, labels), such as an earlier run's .replies."
            )
        inputs = self.units.read("resume", resume[0])
        fixed = np.ptp(self.rows, axis=0) == 0 if len(self.rows) else []
        if not np.allclose(inputs[:, fixed], self.units.means[fixed]):
            raise ValueError(
                "resume varies a column that is constant in like. Use the same like."
            )
        if self.is_valid and (inputs[:, self.is_whole] % 1).any():
            raise ValueError(
                "resume has fractions where like has whole numbers, so it is not of valid "
                "inputs. Start afresh, without resume."
            )
        return inputs

    @cached_property
    def variety(self) -> IntArray:
        """The number of values that each feature has."""
        return np.count_nonzero(np.diff(np.sort(self.rows, axis=0), axis=0), axis=0) + 1

    @property
    def is_discrete(self) -> BoolArray:
        return self.variety <= _FEW

    @property
    def codes(self) -> IntArray:
        """The features that may stand for categories, though their type does not say so."""
        least = 3 if self.is_valid else 2  # any two values lie on a line
        most = min(_MOST_CODES, len(self.rows) / 3)
        return np.flatnonzero(
            self.is_whole & (least <= self.variety) & (self.variety <= most)
        )

    @cached_property
    def is_whole(self) -> BoolArray:
        return (self.rows % 1 == 0).all(axis=0)


def _filled(name: Any, cells: NDArray[Any]) -> NDArray[Any]:
    if cells.dtype.kind == "f" and np.isinf(cells).any():
        raise ValueError(
            f"like has infinity in row {np.isinf(cells).argmax()}, column {name!r}. Drop that "
            "row, or put NaN there."
        )
    gaps = cells != cells
    if cells.dtype == object:
        gaps = ~np.array([is_present(x) for x in cells], dtype=bool)
    if not gaps.any():
        return cells
    if gaps.all():
        raise ValueError(
            f"the column {name!r} of like is empty. Give it at least one value."
        )
    filled = cells.copy()
    filled[gaps] = np.random.default_rng(0).choice(cells[~gaps], gaps.sum())
    return filled


def _levels(name: Any, cells: NDArray[Any], is_valid: bool) -> list[Any]:
    if cells.dtype.kind in "biuf":
        if is_valid and np.abs(cells.astype(float)).max(initial=0) >= 2**53:
            raise ValueError(
                f"the column {name!r} of like has numbers too large to keep exactly. Scale "
                "it or leave it out, and let predict undo that."
            )
        return []
    if cells.dtype != object or any(isinstance(x, Decimal | date) for x in cells):
        raise TypeError(
            f"the column {name!r} of like holds dates, durations or decimals. Give floats, "
            "and let predict convert them."
        )
    if not is_valid:
        raise TypeError(
            f"the column {name!r} of like is not numbers. If it is text or categories, pass "
            "valid_inputs=True. Otherwise leave it out, and let predict fill it in."
        )
    return sorted(set(cells), key=str)
