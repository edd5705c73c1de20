"""The running example, as the players and figures need it."""

import math
from typing import Any

import numpy as np

import mixclf
from mixclf import example
from mixclf.algorithms.supports import SupportSteps, find_supports

from ._types import Array

TWINS = np.array([[3, -2, 1, 1, 1], [1, 2, -3, 1, -1]])
"""The two vectors of Chapters 8a to 8c that share a support, in quarters."""

TWINS_SUPPORT = np.array([1, 3, 4, 6, 8])


def nested_vectors() -> Array:
    """Return the running example with orange moved inside blue."""
    nested = example.vectors()
    nested[1] = [0, 0, 0, 0.8, 0, 0, 0.6, 0, 0, 0]
    return nested


def first_stage(
    oracle: mixclf.Oracle, rng: int, **options: Any
) -> SupportSteps:
    """Find the supports with the two families that fit on a page."""
    families = example.ruff(), example.puff()
    return find_supports(oracle, 3, *families, (200, 200), rng=rng, **options)


def bits_in_two_supports(n: int, k: int) -> int:
    """Count the bits that it takes to name two supports, in either order."""
    return math.ceil(math.log2(math.comb(n, k) ** 2 / 2))
