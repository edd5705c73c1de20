"""The caller's tables (NumPy, SciPy, pandas, Polars or Arrow), as numbers and back again."""

import re
import sys
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._limits import check_stored, row_blocks
from .._types import FloatArray, IntArray


@dataclass(frozen=True)
class Units:
    """What the features are: one for each numeric column, and for each level of any other.

    A feature with a deviation of 0 gets no coefficient. It is constant, or it is the
    commonest level of its column, against which the other levels are measured.
    """

    means: FloatArray
    deviations: FloatArray
    columns: Any = None  # their names, if the table has any
    levels: tuple[list[Any], ...] = ()  # of each column, and empty for a numeric one

    @property
    def varying(self) -> IntArray:
        return np.flatnonzero(self.deviations)

    @property
    def column_levels(self) -> tuple[list[Any], ...]:
        return self.levels or ([],) * len(self.means)

    @property
    def owners(self) -> IntArray:
        """The column from which each feature comes."""
        widths = [len(levels) or 1 for levels in self.column_levels]
        return np.repeat(np.arange(len(widths)), widths)

    @property
    def names(self) -> list[str]:
        columns = [f"feature {i}" for i in range(len(self.column_levels))]
        columns = columns if self.columns is None else self.columns
        return [
            f"{column}={level}" if levels else str(column)
            for column, levels in zip(columns, self.column_levels, strict=True)
            for level in levels or [None]
        ]

    def read(self, name: str, inputs: Any) -> FloatArray:
        """Return inputs as features, with a table's columns matched by name."""
        if self.columns is None or library_of(inputs) is None:
            table = as_array(name, inputs) if library_of(inputs) is None else inputs
            if library_of(table) == "pandas":  # whose names may repeat
                table = inputs.set_axis(range(table.shape[1]), axis=1)
            columns, count = None, table.shape[1]
            if count != len(self.column_levels):
                raise ValueError(
                    f"{name} has {count} columns, not {len(self.column_levels)}."
                )
        elif missing := [c for c in self.columns if c not in names_of(inputs)]:
            raise ValueError(f"{name} lacks the columns {missing[:5]}.")
        else:
            table, columns = inputs, self.columns
        if isinstance(table, np.ndarray) and table.dtype.kind in "biuf" and not self.levels:
            features = table.astype(float, copy=False)
        else:
            features = encoded(name, cells_of(table, columns), self.column_levels)
        for rows in row_blocks(*features.shape):
            if not np.isfinite(features[rows]).all():
                row, feature = np.argwhere(~np.isfinite(features[rows]))[0]
                raise ValueError(
                    f"{name} has NaN or infinity in row {rows.start + row}, column "
                    f"{self.owners[feature]}. Drop that row, or fill it in."
                )
        return features

    def standardised(self, inputs: FloatArray, features: IntArray) -> FloatArray:
        return (inputs[:, features] - self.means[features]) / self.deviations[features]


def library_of(table: Any) -> str | None:
    if hasattr(table, "infer_objects"):
        return "pandas" if table.ndim == 2 else None
    library = type(table).__module__.partition(".")[0]
    is_table = library in ("polars", "pyarrow") and len(getattr(table, "shape", ())) == 2
    return library if is_table else None


def names_of(table: Any) -> Any:
    return table.column_names if library_of(table) == "pyarrow" else table.columns


def as_array(name: str, value: Any) -> NDArray[Any]:
    if hasattr(value, "collect_schema"):
        raise TypeError(f"{name} is a lazy table. Pass {name}.collect().")
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
    except ValueError as error:
        raise ValueError(f"{name} must have rows of equal length.") from error
    if array.ndim != 2:
        raise ValueError(
            f"{name} must have one input per row, not the shape {array.shape}."
        )
    # NumPy would turn the numbers in a list of mixed rows into text.
    return np.array(value, dtype=object) if array.dtype.kind == "U" else array


def cells_of(table: Any, names: Any = None) -> dict[Any, NDArray[Any]]:
    """Return each column: numbers with NaN in their gaps, or else objects with None."""
    if library_of(table) is None:
        return {i: _cells(column, False) for i, column in enumerate(table.T)}
    found = {}
    for name in names_of(table) if names is None else names:
        column = table[name]
        kind = column.type if library_of(table) == "pyarrow" else column.dtype
        found[name] = _cells(
            column, bool(re.match("(?i)categor|enum|dictionary", str(kind)))
        )
    return found


def _cells(column: Any, is_category: bool) -> NDArray[Any]:
    if not is_category and (array := np.asarray(column)).dtype.kind in "biufmM":
        return array
    cells = [x if is_present(x) else None for x in map(_plain, column)]
    if not is_category and all(isinstance(x, Real | np.bool_ | None) for x in cells):
        return np.array(cells, dtype=float if None in cells else None)
    return np.fromiter(cells, dtype=object, count=len(cells))


def _plain(cell: Any) -> Any:
    return cell.as_py() if hasattr(cell, "as_py") else cell


def is_present(cell: Any) -> bool:
    is_itself = cell == cell  # which NaN is not, and of which pandas' NA is unsure
    return cell is not None and isinstance(is_itself, bool | np.bool_) and bool(is_itself)


def encoded(
    name: str, columns: dict[Any, NDArray[Any]], levels: tuple[list[Any], ...]
) -> FloatArray:
    """Return the features of some columns, with NaN for a gap."""
    parts = []
    for (column, cells), known in zip(columns.items(), levels, strict=True):
        if not known:
            if cells.dtype.kind not in "biuf":
                raise TypeError(f"the column {column!r} of {name} must hold numbers.")
            parts.append(cells[:, None].astype(float))
            continue
        check_stored(
            f"the levels of {column!r}", len(cells) * len(known), "Drop that column."
        )
        # A CSV file turns "1" into 1, and the reverse.
        places = {key: i for i, level in enumerate(known) for key in (str(level), level)}
        listed = [x if x in places or not is_present(x) else str(x) for x in cells.tolist()]
        if unseen := [x for x in listed if is_present(x) and x not in places]:
            raise ValueError(
                f"the column {column!r} of {name} has {unseen[0]!r}, which like did not "
                "have, so nothing is known of it."
            )
        codes = np.array([places.get(x, np.nan) for x in listed]).reshape(-1, 1)
        parts.append(np.where(np.isnan(codes), np.nan, codes == np.arange(len(known))))
    return np.hstack(parts)


def table_of(like: Any, columns: list[NDArray[Any]], same_types: bool) -> Any:
    """Return a table of the same kind as ``like``, with its names, and perhaps its types."""
    if (library := library_of(like)) is None:
        examples = as_array("like", like)
        array = np.empty((len(columns[0]), len(columns)), examples.dtype)
        for i, cells in enumerate(columns):
            array[:, i] = _typed(cells, examples[:, i])
        return type(like)(array) if hasattr(like, "toarray") else array
    module, named = sys.modules[library], dict(zip(names_of(like), columns, strict=True))
    if library == "pandas" and not same_types:
        return module.DataFrame(np.column_stack(columns), columns=like.columns)
    if library == "pandas":
        series = [
            module.Series(_typed(c, like[n]), dtype=like[n].dtype) for n, c in named.items()
        ]
        return module.DataFrame(dict(enumerate(series))).set_axis(like.columns, axis=1)
    make = module.DataFrame if library == "polars" else type(like).from_pydict
    if not same_types:
        return make(named)
    return make(
        {n: _typed(c, like[n]).tolist() for n, c in named.items()}, schema=like.schema
    )


def _typed(cells: NDArray[Any], column: Any) -> NDArray[Any]:
    """Turn floats back into the integers or the Booleans that a column holds."""
    example = np.asarray(next(filter(is_present, map(_plain, column))))
    is_whole = (
        cells.dtype.kind == "f" and example.dtype.kind in "biu" and not (cells % 1).any()
    )
    return cells.astype(example.dtype) if is_whole else cells
