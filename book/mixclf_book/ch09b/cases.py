"""What the marker tries in Chapter 9b. It runs on the page too."""

from collections.abc import Callable

import numpy as np

from mixclf.practice import Wanted

from .._types import Array

predict_accuracy_cases = [
    (0.300, 0.944, Wanted(0.678, within=0.007)),
    (0.435, 0.791, Wanted(0.533, within=0.007)),
    (0.269, 0.982, Wanted(0.729, within=0.007)),
    (0.107, 0.976, Wanted(0.872, within=0.007)),
    (0.250, 0.910, Wanted(0.703, within=0.007)),
    (0.197, 0.970, Wanted(0.787, within=0.007)),
]


def try_noise(survives: Callable[[Array, Array], Array]) -> None:
    """Print how many favourites survive, without and with flipped ratings."""
    rng = np.random.default_rng(0)
    for flip in (0, 0.1):
        kept = []
        for _ in range(100):
            genres = rng.random((270, 20)) < 0.15
            liked = genres[:, :3].any(axis=1) != (rng.random(270) < flip)
            kept.append(np.sum(survives(genres, liked)[:3]))
        print(f"with {flip:.0%} flipped, {np.mean(kept):.2f} of 3 survive")


movies = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1]]) == 1
survives_cases = [
    (movies, [True, False, True], [True, False, True]),
    (movies, [False, True, True], [False, False, True]),
    (movies, [False, True, False], [False, False, False]),
    (movies, [False, False, True], [False, False, True]),
    (movies[:2], [True, True], [True, True, True]),
]
