"""What the marker tries in Chapter 8c. It runs on the page too."""

from typing import Any

import numpy as np

from mixclf.practice import Blank, Wanted

from .._marking import respond_of, unit_rows
from .._types import Case


def unrounded(found: Any, *arguments: Any) -> str | None:
    """Demand the ratios −3 and −2/3, to the last digit."""
    if fault := Wanted([-3, -2 / 3]).fault(found):
        return fault
    if abs(found[1] + 2 / 3) > 1e-14:
        return "do not round the ratios, since later queries aim at them."
    return None


two_zeros_cases = Blank(
    "two_zeros",
    [
        (respond_of([[1, 2], [2, 1]]), 1, 2, 2, [1 / 2, 2]),
        (respond_of([[3, 1, -2], [-1, 1, 3]]), 2, 3, 3, unrounded),
        (respond_of([[2, 0, 1], [-4, -1, 1]]), 1, 3, 4, [0, 1 / 4]),
        (respond_of([[2, -3], [-2, 3]]), 1, 2, 3, [-3 / 2, -3 / 2]),
        (respond_of([[1, 0], [2, 0]]), 1, 2, 2, [0, 0]),
        (respond_of([[5, 4], [1, 1]]), 1, 2, 5, [4 / 5, 1]),
    ],
    using=["fractions"],
)


def entries_case(*hidden: list[int]) -> Case:
    """Hide two vectors of whole numbers, and demand them back exactly."""
    wanted = Wanted(unit_rows(hidden), any_order=True)
    return respond_of(hidden), len(hidden[0]), int(np.abs(hidden).max()), wanted


read_entries_cases = Blank(
    "read_entries",
    [
        entries_case([3, 4], [4, 3]),
        entries_case([3, -2, 1, 1], [1, 2, -3, 1]),
        entries_case([-1, 2, 0], [2, 1, -2]),
        entries_case([1, -2, 1], [-2, -1, 2]),
        entries_case([-1, 1, 2], [-2, 1, -3]),
        entries_case([1, 1, 2, -1], [-2, -2, 1, -3]),
        entries_case([1, 1, 2, 1, 0], [1, 2, 2, -1, 3]),
        entries_case([1, -2], [-1, 2]),
        entries_case([-1, 2], [-1, 2]),
    ],
    using=["two_zeros"],
)

telling_cases = [
    ([2, 0], [2, 1], 0),
    ([1, 1], [1, 2], 2),
    ([1, 1], [1, 1], 0),
    ([1, 1, 1], [2, 2, 3], 0),
    ([1, 1, 1], [1, 1, 3], 2),
    ([3, 3, 3, 3], [5, 3, 1, 1], 8),
]
