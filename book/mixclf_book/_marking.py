"""What the cases of several chapters share. It needs only NumPy."""

import numpy as np
from numpy.typing import ArrayLike

from mixclf.practice import exact_count

from ._types import Array, Respond
from .functions import make_respond


def unit_rows(vectors: ArrayLike) -> Array:
    """Scale each vector to length 1."""
    vectors = np.asarray(vectors)
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def signs_at(vectors: Array, own: list[int]) -> Array:
    """Return the sign of each vector's entry at its representative."""
    return np.where(vectors[np.arange(len(own)), own] > 0, 1, -1)


def respond_of(hidden: ArrayLike) -> Respond:
    """Return a `respond` that is never wrong, and says what it hides."""
    respond = make_respond(exact_count(hidden))
    respond.__doc__ = f"hiding {np.array(hidden).tolist()}"
    return respond
