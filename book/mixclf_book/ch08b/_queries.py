"""The queries that Chapter 8b's figures and players are drawn from."""

import numpy as np

from mixclf.algorithms import pair

from .._example import TWINS
from .._types import Array

PATTERNS = pair.sign_patterns(5, n_labels=16)
"""Every query of five ±1s that begins with +1."""

EVERY_QUERY = np.vstack([PATTERNS, -PATTERNS])
PRODUCTS = EVERY_QUERY @ TWINS.T
"""The inner products of each query with the two vectors, in quarters."""


def query_with(first: int, second: int) -> Array:
    """Find a query that has these two inner products."""
    return EVERY_QUERY[np.equal(PRODUCTS, (first, second)).all(axis=1)][0]


PIVOT = query_with(4, -4)

AGREEING = query_with(2, -2)
"""A query on which each vector has the sign that it has on the pivot."""

CROSSING = query_with(-2, 6)
"""A query on which each vector has the other sign."""
