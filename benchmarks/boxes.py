"""Black boxes with planted classifiers, and the habits that real services have."""

import hashlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import mixclf


@dataclass(frozen=True)
class Habits:
    weights: tuple[float, ...] = (0.5, 0.5)
    intercepts: bool = False
    flips: float = 0
    noise: float = 0
    zero_is_negative: bool = False
    decimals: int | None = None
    switch: str = "random"  # or "turns", or "hash"
    n: int = 1000
    k: int = 5
    supports: str = "separable"


class PlantedBox:
    def __init__(self, habits: Habits, rng: np.random.Generator) -> None:
        self.habits, self.rng, self.n_queries = habits, rng, 0
        ell = len(habits.weights)
        self.vectors = mixclf.random_mixture(
            habits.n, habits.k, ell, supports=habits.supports, rng=rng
        )
        self.intercepts = rng.uniform(-1, 1, ell) * habits.intercepts

    def __call__(self, inputs: NDArray[Any]) -> NDArray[Any]:
        habits, rng, m = self.habits, self.rng, len(inputs)
        if habits.decimals is not None:
            inputs = inputs.round(habits.decimals)
        who = rng.choice(len(habits.weights), m, p=habits.weights)
        if habits.switch == "turns":
            who = (self.n_queries + np.arange(m)) % len(habits.weights)
        elif habits.switch == "hash":
            who = np.array(
                [hashlib.sha256(row.tobytes()).digest()[0] for row in inputs]
            ) % len(habits.weights)
        self.n_queries += m
        scores = (inputs @ self.vectors.T + self.intercepts)[np.arange(m), who]
        scores += habits.noise * rng.standard_normal(m)
        labels = scores > 0 if habits.zero_is_negative else scores >= 0
        return (labels ^ (rng.random(m) < habits.flips)).astype(int)

    def error(self, vectors: ArrayLike, intercepts: ArrayLike) -> float:
        return worst_error(
            np.column_stack([self.vectors, self.intercepts]), vectors, intercepts
        )


def worst_error(planes: NDArray[Any], vectors: ArrayLike, intercepts: ArrayLike) -> float:
    """The worst error of a vector or an intercept, or 2 if their number is wrong."""
    if np.shape(vectors) != planes[:, :-1].shape:
        return 2.0
    apart = np.abs(np.subtract.outer(planes[:, -1], intercepts))
    errors = np.maximum(cdist(planes[:, :-1], vectors), apart)
    return float(errors[linear_sum_assignment(errors)].max())
