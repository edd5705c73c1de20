"""What the marker tries in Chapter 5. It runs on the page too."""

import numpy as np

from mixclf.practice import Blank, Wanted, exact_count

from .._types import Case

one = [[1], [1], [1]]  # three rows that touch the only coordinate
two = [[1, 0], [1, 0], [1, 1], [0, 1], [0, 1]]
sizes_cases = Blank(
    "sizes",
    [
        (two, [1, 1, 2, 2, 2], np.array([1, 2])),
        (two, [0, 0, 3, 3, 3], np.array([0, 3])),
        (one, [0, 3, 3], np.array([3])),
        (one, [1, 5, 1], np.array([1])),
        (one, [7, 7, 0], np.array([7])),
        ([*one, [1]], [2, 2, 0, 2], np.array([2])),
        ([*one, [1], [1]], [2, 2, 0, 0, 0], np.array([0])),
        ([*one, [1], [1]], [1, 1, 1, 0, 0], np.array([1])),
        ([[0, 1], [1, 0], [0, 1], [0, 1]], [0, 1, 0, 0], np.array([1, 0])),
    ],
)

unions_cases = Blank(
    "unions",
    [
        ([[1, 1]], [[2], [2], [2]], [1, 1], np.array([[1, 2], [2, 1]])),
        ([[1, 1]], [[2], [3], [2], [2]], [2, 2], np.array([[2, 3], [3, 2]])),
        ([[1, 1]], [[2], [2], [2], [3]], [2, 2], np.array([[2, 3], [3, 2]])),
        ([[1, 1]], [[2], [1], [2]], [1, 2], np.array([[1, 2], [2, 2]])),
        (
            [[1, 1, 1, 0], [1, 1, 0, 1], [1, 0, 1, 1], [0, 1, 1, 0]],
            [[2, 0, 2, 2], [2, 1, 2, 2], [2, 1, 2, 2]],
            [1, 1, 1, 0],
            np.array([[1, 1, 2, 1], [1, 1, 2, 1], [2, 2, 1, 1], [1, 1, 1, 0]]),
        ),
        (
            [[1, 0, 1, 0], [1, 1, 0, 1], [0, 1, 0, 0]],
            [[0, 4, 3], [0, 4, 3], [0, 3, 3], [0, 4, 3], [0, 4, 3]],
            [0, 3, 0, 2],
            np.array([[0, 3, 0, 2], [3, 3, 3, 4], [0, 3, 0, 2], [2, 4, 2, 2]]),
        ),
        (
            [[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]],
            [[3, 3, 3, 4], *[[2, 3, 3, 4]] * 3, [1, 3, 3, 4]],
            [2, 2, 2],
            np.array([[2, 3, 3], [3, 2, 3], [3, 3, 2]]),
        ),
    ],
    using=["isolating_row"],
)


def factor_case(*supports: list[int]) -> Case:
    """Give the intersections of some supports, and demand the supports."""
    uses = np.array(supports)
    return uses.T @ uses, Wanted(uses == 1, any_order=True)


factor_cases = Blank(
    "factor",
    [
        factor_case([1, 1, 0], [0, 1, 1]),
        factor_case([1, 1, 0], [0, 0, 1]),
        factor_case([0, 1, 1, 0, 0], [0, 1, 0, 0, 1]),
        factor_case([1, 0, 1, 1]),
        factor_case([1, 1, 0, 1, 0, 0], [1, 0, 1, 0, 0, 1], [1, 0, 0, 0, 1, 0]),
        factor_case([1, 0, 0, 1, 1], [0, 1, 0, 1, 0], [0, 0, 1, 0, 1]),
        factor_case([1, 0, 0, 1, 1], [0, 1, 0, 1, 1], [0, 0, 1, 0, 1]),
    ],
)

separable_cases = [
    ([[1, 1, 0], [1, 2, 1], [0, 1, 1]], 2, True),
    ([[1, 1, 1], [1, 1, 1], [1, 1, 2]], 2, False),
    ([[2, 2], [2, 2]], 2, False),
    ([[1, 1, 0], [1, 1, 0], [0, 0, 1]], 2, True),
    ([[1, 1, 0], [1, 3, 1], [0, 1, 1]], 3, False),
    ([[0, 0], [0, 1]], 1, True),
    ([[1, 0, 0], [0, 1, 0], [0, 0, 2]], 4, False),
]

crowded_rows = [[1, 1, 0], [0, 1, 1], [1, 0, 1], *np.eye(3, dtype=int).tolist()]
no_vote_cases = [
    (exact_count(hidden), crowded_rows, np.random.default_rng(0), size)
    for hidden, size in [
        ([[1, -1, 0], [0, 0, 1]], [1, 1, 1]),
        ([[1, -1, 0], [1, 0, 0]], [2, 1, 0]),
        ([[1, 1, -1], [0, 1, -1], [0, 0, 1]], [1, 2, 3]),
    ]
]
