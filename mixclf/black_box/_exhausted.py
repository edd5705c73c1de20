"""When the valid inputs beside a hyperplane run out, only the predictions can be settled."""

import math

import numpy as np

from ._box import Box
from ._structure import Model

# Tuned on small tables of Booleans and categories.
_REPEATS = 0.5  # the share of a round that is old inputs, once the new ones have run out
_OFTEN = 100  # replies to one input, from which its chance is simply known
_CLOSE = 0.05  # the difference in a chance that does not matter
_UNLIKELY = 3  # standard deviations


def doubt(old: Model, new: Model, box: Box, fresh: int) -> float:
    """Return the share of inputs whose chance is in doubt, or infinity if new ones remain.

    An input is in doubt if the refit changed its chance, if its own replies contradict that
    chance, or if it lies on a step and has few replies.
    """
    if not box.sample.is_valid:
        return math.inf
    asked = len(box.signs)
    tables = box.queries(np.arange(asked)), box.sample.rows, box.sample.cells
    rows = np.vstack(tables)
    inputs = new.design(box.units, rows)
    # Inputs that no classifier tells apart are one.
    marks = (inputs @ new.scaled.T @ np.sqrt(2 + np.arange(len(new.fit)))).round(9)
    _, first, which = np.unique(marks, return_index=True, return_inverse=True)
    if np.mean(first[which[asked - fresh : asked]] < asked - fresh) < _REPEATS:
        return math.inf
    votes, chance = new.fit.votes(inputs), new.fit.chance(inputs)
    times = np.bincount(which[:asked], minlength=len(first))[which]
    excess = np.bincount(which[:asked], (box.signs > 0) - chance[:asked], len(first))[which]
    allowed = np.maximum(_CLOSE * times, _UNLIKELY * np.sqrt(times * chance * (1 - chance)))
    is_doubtful = np.abs(excess) > allowed
    is_doubtful |= (np.minimum(votes, 1 - votes) @ new.fit.shares > _CLOSE) & (
        times < _OFTEN
    )
    is_doubtful |= np.abs(chance - old.fit.chance(old.design(box.units, rows))) > 2 * _CLOSE
    real, made_up = np.split(is_doubtful[asked:], [len(box.sample.rows)])
    return float(max(real.mean(), made_up.mean()))
