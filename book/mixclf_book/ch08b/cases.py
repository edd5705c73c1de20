"""What the marker tries in Chapter 8b. It runs on the page too."""

import itertools
from collections.abc import Iterator

import numpy as np

from mixclf.practice import Blank

from .._marking import respond_of
from .._types import Case, Respond


def all_pairs() -> Iterator[tuple[Respond, list[int], list[int]]]:
    """Hide each pair of vectors with at most 3 steps on [1, 1] and [1, -1].

    With it come its signs on the first of those, the pivot, and on the second.
    """
    for a, b, c, d in itertools.product([1, -1, 0, 2, -2, 3, -3], repeat=4):
        if np.sign(a) > np.sign(b):  # the pivot names the first vector
            hidden = np.array([[a + c, a - c], [b + d, b - d]]) / 2
            on_pivot, on_v = np.sign([[a, b], [c, d]]).tolist()
            yield respond_of(hidden), on_pivot, on_v


sweep_cases = Blank(
    "sweep",
    [
        (respond, [1, 1], [1, -1], 3, tuple(on_v))
        for respond, on_pivot, on_v in all_pairs()
        if on_pivot == [1, -1] and sorted(on_v) == [-1, 1]
    ]
    + [
        (respond_of([[4.5, -0.5], [-4.5, 0.5]]), [1, 1], [1, -1], 5, (1, -1)),
        (respond_of([[-0.5, 4.5], [0.5, -4.5]]), [1, 1], [1, -1], 5, (-1, 1)),
    ],
    using=["fractions"],
)

scale_cases = Blank(
    "scale",
    [
        (respond, [1, 1], [1, -1], sum(on_v), 3, tuple(on_v))
        for respond, on_pivot, on_v in all_pairs()
        if on_pivot == [1, -1] and on_v.count(0) == 1
    ]
    + [(respond_of([[4, 5], [-1, -1]]), [1, 1], [1, -1], -1, 9, (-1, 0))],
)

add_cases = Blank(
    "add",
    [
        (respond, [1, 1], on_pivot[0] == 0, [1, -1], sum(on_v), tuple(on_v))
        for respond, on_pivot, on_v in all_pairs()
        if 0 in on_pivot and on_v.count(0) == 1
    ],
)


def label_case(first: list[int], second: list[int]) -> Case:
    """Hide two vectors, and demand the labels of all the ±1 queries."""
    hidden = np.array([first, second])
    rest = itertools.product([1, -1], repeat=len(first) - 1)
    queries = np.array([(1, *signs) for signs in rest])
    M = int(np.abs(hidden).sum(axis=1).max())
    labels = np.sign(queries @ hidden.T)
    on_pivot = max(labels, key=np.ptp)
    return respond_of(hidden), queries, M, labels[:, np.argsort(-on_pivot)]


label_cases = Blank(
    "label",
    [
        label_case([2, 1], [-1, -2]),
        label_case([2, -1], [-2, 1]),
        label_case([1, 1], [1, -1]),
        label_case([1, -1], [-1, -1]),
        label_case([1, 2], [1, 2]),
        label_case([-1, 2], [1, -2]),
        label_case([-3, 1, 3, -1], [-1, -1, 1, -1]),
        label_case([1, -2, 1, 2], [1, 1, 1, -3]),
        label_case([1, 1, 1, 1], [1, 1, -1, -1]),
        label_case([1, -2, 3, -2, 2], [2, 1, -1, 1, -3]),
    ],
    using=["sweep", "scale", "add"],
)

smallest_sweep_cases = [
    (0.5, 1.5, 1),
    (0.6, 0.7, 3),
    (2.25, 2.5, 5),
    (0.875, 0.875, 8),
    (3.14, 3.15, 22),
]
