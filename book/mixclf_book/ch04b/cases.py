"""What the marker tries in Chapter 4b. It runs on the page too."""

from typing import Any

import numpy as np

from mixclf.practice import Blank, Wanted

from .._types import Array, Case


def _not_a_family(found: Any, shape: tuple[int, int]) -> str | None:
    """Demand an array of this shape, made of the integers 0 and 1."""
    if not isinstance(found, np.ndarray):
        return f"wanted a NumPy array, but got a {type(found).__name__}."
    if found.shape != shape:
        return f"wanted the shape {shape}, but got {found.shape}."
    if found.dtype.kind != "i":
        return f"later code needs an array of `int`, not of {found.dtype}."
    if not np.isin(found, (0, 1)).all():
        return "every entry must be 0 or 1."
    return None


def _is_off(outcomes: Array, chance: float) -> bool:
    """Say whether a share is six standard deviations from its chance."""
    deviation = np.sqrt(chance * (1 - chance) / outcomes.size)
    return abs(outcomes.mean() - chance) > 6 * deviation + 2 / outcomes.size


def robust_case(n: int, bands: int, height: int) -> Case:
    """Demand one row of each band, chosen uniformly and independently."""

    def judge(found: Any, *arguments: Any) -> str | None:
        """Check the bands, and then how the rows were chosen."""
        if fault := _not_a_family(found, (bands * height, n)):
            return fault
        by_band = found.reshape(bands, height, n)
        taken = by_band.sum(axis=1)
        for band, i in np.argwhere(taken != 1):
            return f"set {i} has {taken[band, i]} rows in band {band}, not 1."
        picks = by_band.argmax(axis=1)
        for row in range(height):
            if _is_off(picks == row, 1 / height):
                share = np.mean(picks == row)
                return (
                    f"row {row} of a band is taken {share:.0%} of the time, "
                    "but all its rows should be equally likely."
                )
        for name, rows in (("band", picks), ("set", picks.T)):
            if _is_off(rows[1:] == rows[:-1], 1 / height):
                return f"each {name} needs random choices of its own."
        return None

    return n, bands, height, np.random.default_rng(0), judge


robust_family_cases = Blank(
    "robust_family",
    [robust_case(4, 2, 3), robust_case(200, 30, 4), robust_case(20, 90, 7)],
)


def cover_free_case(n: int, together: int, apart: int, n_rows: int) -> Case:
    """Demand independent entries, each 1 with probability r/(r + t)."""
    chance = together / (together + apart)

    def judge(found: Any, *arguments: Any) -> str | None:
        """Check the share of 1s, and that neighbours are independent."""
        if fault := _not_a_family(found, (n_rows, n)):
            return fault
        if _is_off(found, chance):
            return (
                f"{found.mean():.1%} of the entries are 1, where about "
                f"{chance:.1%} should be."
            )
        for rows in (found, found.T):
            if _is_off(rows[::2] * rows[1::2], chance**2):
                return "each entry needs a coin of its own."
        return None

    return n, together, apart, n_rows, np.random.default_rng(0), judge


cover_free_family_cases = Blank(
    "cover_free_family",
    [
        cover_free_case(4, 1, 2, n_rows=6),
        cover_free_case(100, 2, 6, n_rows=400),
        cover_free_case(100, 3, 4, n_rows=200),
    ],
)

triangle = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
square = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]]
suspects_cases = [
    (triangle, [True, False, True], [0]),
    (square, [False, True, True, False], [2]),
    (square, [True, True, True, False], [0, 2]),
    (square, [False, False, False, False], []),
    ([[1, 0, 0], [0, 1, 0]], [True, False], [0, 2]),
]

times_the_rows_cases = [
    (2, Wanted(1.266, within=0.001)),
    (10, Wanted(1.408, within=0.001)),
    (1000, Wanted(1.471, within=0.001)),
]
