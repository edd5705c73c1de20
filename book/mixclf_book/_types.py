"""Names for the types that the chapters pass around. It needs only NumPy."""

from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Case: TypeAlias = tuple[Any, ...]
"""The arguments of a reader's function, and then its answer or a judge."""

Count: TypeAlias = Callable[[Array], tuple[Array, Array]]
"""Chapter 4a's `count`: the positive and negative counts of some queries."""

Respond: TypeAlias = Callable[[Array], tuple[int, int]]
"""Chapter 8b's `respond`: the two signs of a query, the larger first."""
