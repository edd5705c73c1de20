"""Drawing a round's queries: any real numbers, or only values that the sample has."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from .._limits import row_blocks
from .._types import FloatArray, IntArray
from ._bands import State
from ._box import Box
from ._structure import Model

# Tuned on the benchmarks' boxes.
_CANDIDATES = 8  # for each probe
_SPREAD = 6  # standard deviations, of the queries that look for a far hyperplane
_FAR, _PLACED = 2, 1  # its least intercept, and the band below which it counts as found
_WIDE_SHARE = 0.6  # of its queries until then
_SWAPS, _SWAPS_PER_COLUMN = 60, 4  # tries to bring a valid query into a band
_SURPRISE = 0.1  # the chance below which a reply is one
_OLD_SHARE = 0.2  # of a band's queries that may be real rows, and as many old surprises
_REPEATS = 6  # of each of those
_LOOSER = 1, 1, 4, 16  # times the band, once it has no new inputs


def drawn(
    state: State, box: Box, near: IntArray, probes: int, most: int, rng: Generator
) -> Iterator[FloatArray]:
    """Yield up to ``most`` queries in blocks, shuffled in case the box takes turns."""
    if box.sample.is_valid:
        yield rng.permutation(_valid(state, box, near, probes, rng))[:most]
        return
    values, spreads = _gaussian(state, box, near, probes, rng)
    order = rng.permutation(len(values))[:most]
    for rows in row_blocks(len(order), box.n / 20):  # of about ten million numbers
        queries = (
            rng.standard_normal((len(order[rows]), box.n)) * spreads[order[rows], None]
        )
        queries[:, state.model.features] = values[order[rows]]
        inputs = np.tile(box.units.means, (len(queries), 1))
        inputs[:, box.varying] += queries * box.units.deviations[box.varying]
        yield inputs


def _surest(model: Model, pool: FloatArray) -> tuple[IntArray, IntArray]:
    """A new classifier stands out where the known ones agree, so take such a candidate."""
    sureness = np.abs(model.fit.chance(np.insert(pool, 0, 1, axis=2)) - 0.5).round(1)
    return np.arange(len(pool)), sureness.argmax(axis=1)


def _gaussian(
    state: State, box: Box, near: IntArray, probes: int, rng: Generator
) -> tuple[FloatArray, FloatArray]:
    """Return the values of the features in use, and the spread of the others."""
    model, width = state.model, len(state.model.features)
    is_constant = len(box.signs) > 0 and not np.ptp(box.signs)
    pool = rng.standard_normal((probes, _CANDIDATES, width))
    parts, spreads = (
        [pool[_surest(model, pool)]],
        [np.full(probes, _SPREAD if is_constant else 1)],
    )
    for plane, count, band in zip(model.scaled, near, state.bands, strict=True):
        intercept, vector = plane[0].clip(-2 * _SPREAD, 2 * _SPREAD), plane[1:]
        points = rng.standard_normal((count, width))
        slide = band * rng.uniform(-1, 1, count) - points @ vector - intercept
        # A classifier that nearly always says the same may change its mind further out.
        is_lost = abs(intercept) > _FAR and band >= _PLACED
        is_wide = rng.random(count) < is_lost * _WIDE_SHARE
        parts.append(
            np.where(is_wide[:, None], _SPREAD * points, points + np.outer(slide, vector))
        )
        spreads.append(np.where(is_wide, _SPREAD, 1))
    return np.vstack(parts), np.concatenate(spreads)


def _valid(
    state: State, box: Box, near: IntArray, probes: int, rng: Generator
) -> FloatArray:
    """Make queries of the sample's cells, each of which is picked by the number of its row."""
    model, sample, owners = state.model, box.sample, box.units.owners
    used, columns = box.varying[model.features], np.arange(owners[-1] + 1)
    values = box.units.standardised(sample.cells, used)
    # A surprise may be a flip or a mistake of the fit, and asking again tells which.
    given = 0.5 + box.signs * (model.fit.chance(box.design(model.features)) - 0.5)
    surprises = box.queries(box.repeatable(np.flatnonzero(given < _SURPRISE)))

    def made(picks: IntArray) -> FloatArray:
        return sample.cells[picks[:, owners], np.arange(len(owners))]

    def some(rows: FloatArray, count: int) -> FloatArray:
        return rows[
            rng.permutation(_REPEATS * len(rows))[: int(_OLD_SHARE * count)] // _REPEATS
        ]

    pool = rng.integers(len(values), size=(probes, _CANDIDATES, len(columns)))
    parts = [
        made(pool[_surest(model, values[pool[..., owners[used]], np.arange(len(used))])])
    ]
    for plane, count, band in zip(model.scaled, near, state.bands, strict=True):
        inside = sample.rows[np.abs(model.design(box.units, sample.rows) @ plane) < band]
        parts += [some(surprises, count), some(inside, count)]
        left = count - len(parts[-1]) - len(parts[-2])
        bands = band * rng.choice(_LOOSER if state.doubt < np.inf else (1,), left)
        terms = (values * plane[1:]) @ (owners[used, None] == columns)  # of the distance
        parts.append(made(_walked(terms, plane[0], bands, rng)))
    return np.vstack(parts)


def _walked(
    terms: FloatArray, intercept: float, bands: FloatArray, rng: Generator
) -> IntArray:
    """Swap one cell at a time, if that brings a query nearer its band or keeps it inside."""
    count = len(bands)
    picks = rng.integers(len(terms), size=(count, terms.shape[1]))
    distances = np.take_along_axis(terms, picks, axis=0).sum(axis=1) + intercept
    used, queries = np.flatnonzero(terms.any(axis=0)), np.arange(count)
    for _ in range(_SWAPS + _SWAPS_PER_COLUMN * len(used) if len(used) else 0):
        column, donor = rng.choice(used, count), rng.integers(len(terms), size=count)
        moved = distances + terms[donor, column] - terms[picks[queries, column], column]
        taken = np.abs(moved) <= np.maximum(np.abs(distances), bands)
        picks[taken, column[taken]], distances[taken] = donor[taken], moved[taken]
    return picks
