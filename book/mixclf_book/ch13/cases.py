"""What the marker tries in Chapter 13. It runs on the page too."""

import math
from collections.abc import Callable

import numpy as np

from .._types import Array
from ..functions import entropy, worth


def search(information: Callable[[Array], float]) -> None:
    """Print the most that a reply is worth, over a range of queries."""
    for ell in (1, 2, 4, 8):
        best = 0.0
        for q in np.linspace(0.05, 0.5, 10):
            for unsure in range(1, ell + 1):  # and the others say +1
                chances = np.array([q] * unsure + [0] * (ell - unsure))
                best = max(best, information(chances))
        print(f"ℓ = {ell}: at best {ell * best:.2f}/ℓ")


information_cases = [
    ([0.5, 0.5], math.log(2) / 2),
    ([0.25], entropy(0.25)),
    ([1.0, 0.0], 0),
    ([0.5, 0.0], entropy(0.25) - math.log(2) / 2),
    ([0.25, 0.5], entropy(0.375) - math.log(2) / 2),
    ([0.2] * 5, worth(5, 0.2)),
]

axes = [[1, 0], [0, 1]]
likelihood_cases = [
    (axes, [[1, -1]], [1], 1 / 2),
    (axes, [[1, 1], [1, -1], [-1, 1], [-2, 1]], [1, 1, -1, 1], 1 / 8),
    (axes, [[1, 1], [-1, -1]], [1, 1], 0),
    (axes, [[-1, -1]], [-1], 1),
    (axes, [[0, 1]], [1], 1),
    (axes, [[0, -1]], [-1], 1 / 2),
    ([*axes, [1, 1]], [[2, -1], [2, -1], [1, -2]], [1, -1, -1], 4 / 27),
]
