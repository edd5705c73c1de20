"""What the marker tries in Chapter 2. It runs on the page too."""

import numpy as np
from numpy.typing import ArrayLike

pair = [[1, 0], [1, -1]]
chance_of_minus_cases = [
    (pair, [0.75, 0.25], [1, 2], 0.25),
    (pair, [0.75, 0.25], [-1, -2], 0.75),
    (pair, [0.75, 0.25], [0, -1], 0),
    ([[1], [-1], [2]], [0.5, 0.375, 0.125], [-3], 0.625),
]


def sums_mislead(found: ArrayLike) -> str | None:
    """Demand vectors whose best pairings by sum and by maximum differ."""
    truth, guess = np.array(found, dtype=float)
    if not np.allclose(np.linalg.norm([*truth, *guess], axis=1), 1):
        return "all four vectors must have length 1."
    straight = np.linalg.norm(truth - guess, axis=1)
    crossed = np.linalg.norm(truth - guess[::-1], axis=1)
    by_sum = straight.sum() - crossed.sum()
    by_largest = straight.max() - crossed.max()
    if not by_sum * by_largest < -1e-9:
        return (
            f"the two pairings have distances {straight.round(2)} and "
            f"{crossed.round(2)}, so the two rules do not disagree."
        )
    return None


counterexample_cases = [(sums_mislead,)]
