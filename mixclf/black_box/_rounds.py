"""Chapter 12's loop: ask in bands around the fitted hyperplanes, test the fit, and refit."""

import math

import numpy as np
from numpy.random import Generator

from .._types import FloatArray, IntArray
from ._bands import State, refitted, tested
from ._box import Box
from ._queries import drawn
from ._structure import Model, threshold
from ._watch import Watch

# From the normal distribution.
_UNLIKELY = 2.5  # standard deviations, which chance exceeds 6 times in 1,000
_POWER = 1.5  # standard deviations above a threshold, which is then passed 93 times in 100
_CORRELATION = 0.48  # of a classifier's reply with a feature of entry 0.6: 0.6 √(2/π)

# Tuned for few queries on the benchmarks' planted boxes.
_ROUND = 400  # queries in the first round, and the most in any early one
_GROWTH, _LAST_GROWTH = 3, 2  # a later round is at most the replies so far over this
_SPARE_UNKNOWNS = 3  # for features that a classifier is still to gain
_PER_UNKNOWN, _PER_NOISE = 5, 2.4  # queries: for any step, and more for a faint one
_STALLS, _MOST_PUSH = 10, 0.4  # each stall adds a tenth of the replies so far, up to this
_CLOSE = 2  # bands, within which a reply is close up
_CLOSE_UP, _CLOSE_ENOUGH = 300, 60  # such replies to rule out a twin, and the slack in it
_TWIN_SCORE, _LOW_WORTH = 5, 2  # the z-score that a twin should get there, and more if low
_LOW_STEP = 4  # times as many of them, if the step looks low
_SUSPECT = 1.5  # standard deviations by which a step looks low, in the closest look
_FEW_INPUTS = 2000  # replies in all, if there are too few valid inputs to come close
_LAST_BANDS = 4  # times ε, below which a band is narrow enough to show a twin
_DECIDED = 2  # the score beyond which a classifier has made up its mind
_SUSPICION = 8  # times the probes, for a dense classifier or one with a large intercept
_HIDING = 0.8  # of min_weight: a lighter coin hides no classifier
_LEAST_VARIANCE = 0.1  # of a reply, so that none counts for more than ten
_SPARE_PROBES = 50  # so that one round of them is usually the last


def search(
    box: Box, eps: float, min_weight: float, rng: Generator, is_thorough: bool
) -> tuple[State, int]:
    """Return the last state and the number of rounds, or raise `RecoveryError`."""
    state, watch = State.untested(Model.empty()), Watch(box)
    box.start(is_thorough)
    rounds = int(len(box.trial()[1]) > 0)
    while True:
        near = _to_sharpen(state, box, eps)
        near = np.maximum(near, _to_see_twins(state, box, eps, min_weight))
        probes = _to_find_others(state, box, eps, min_weight, watch.is_suspicious)
        wanted, is_resumed = near.sum() + probes, box.unread > 0
        if not is_resumed:
            if not wanted:
                watch.approve()
                return state, rounds
            most = watch.affordable(wanted, state, rng)
            for inputs in drawn(state, box, near, probes, most, rng):
                box.ask(inputs)
        fresh = box.read(wanted if wanted and is_resumed else box.unread)
        if np.ptp(box.signs):
            state = tested(state, box, fresh, eps)
            state = refitted(state, box, fresh, eps, min_weight)
        watch.review(state.model, was_asked=not is_resumed)
        rounds += 1


def _variance(chance: FloatArray) -> FloatArray:
    return 4 * chance * (1 - chance)  # of a reply of ±1


def _to_sharpen(state: State, box: Box, eps: float) -> IntArray:
    """Count the queries for each hyperplane that is not yet within ε."""
    fit, inputs, asked = state.model.fit, box.design(state.model.features), len(box.signs)
    if not len(fit):
        return np.zeros(0, dtype=int)
    # A step is as clear as its height is large, next to the noise that the others add.
    at_step = fit.chance(inputs)[:, None] - fit.shares * (fit.votes(inputs) - 0.5)
    clarity = fit.shares**2 * np.mean(1 / _variance(at_step), axis=0)
    unknowns = fit.free.sum(axis=1) + _SPARE_UNKNOWNS
    counts = unknowns * (_PER_UNKNOWN + _PER_NOISE / clarity)
    counts = np.minimum(counts, max(_ROUND, asked / _GROWTH))
    push = ((state.stalls - 1) / _STALLS).clip(0, _MOST_PUSH)
    counts = np.maximum(counts, asked * push / len(fit))
    return np.where(state.is_rough(eps), counts, 0).astype(int)


def _to_see_twins(state: State, box: Box, eps: float, min_weight: float) -> IntArray:
    """A light twin agrees with its neighbour except close up, where it lowers the step."""
    fit, inputs = state.model.fit, box.design(state.model.features)
    if not len(fit):
        return np.zeros(0, dtype=int)
    chance, scores = fit.chance(inputs)[:, None], inputs @ fit.slopes.T
    close = np.abs(scores) / state.model.lengths < _CLOSE * state.bands
    telling = close & (np.abs(scores) > _DECIDED)
    surprises = ((box.signs[:, None] > 0) - chance) * np.sign(scores)
    spread = np.sqrt(np.sum(telling * chance * (1 - chance), axis=0))
    height = np.sum(telling * surprises, axis=0)
    is_low = height < -_UNLIKELY * spread
    lack = np.where(is_low, _LOW_STEP * _CLOSE_UP, _CLOSE_UP) - close.sum(axis=0)
    if box.is_thorough:
        # The fit has taken part of any deficit for flips: the part that is close up.
        is_low = height < -_SUSPECT * spread * np.sqrt(1 - close.mean(axis=0))
        # A noisy reply is worth less, so it takes more of them.
        worth = np.sum(close / _variance(chance).clip(_LEAST_VARIANCE), axis=0) + 1
        needed = (_TWIN_SCORE / min_weight) ** 2 * np.where(is_low, _LOW_WORTH, 1)
        more = (needed / worth - 1) * (close.sum(axis=0) + 1)
        lack = np.maximum(lack, more.clip(max=len(chance) / _LAST_GROWTH).astype(int))
    is_sharp = (state.bands < _LAST_BANDS * eps) | ~state.is_rough(eps)
    could_be_two = fit.shares > 2 * min_weight
    if state.doubt < math.inf:  # no valid input is close up, so spread over the others
        lack[:] = (_FEW_INPUTS - len(chance)) / len(fit)
    return np.where(is_sharp & could_be_two & (lack > _CLOSE_ENOUGH), lack, 0)


def _to_find_others(
    state: State, box: Box, eps: float, min_weight: float, is_suspicious: bool
) -> int:
    """Count the probes for a classifier that has not been found, and so passes for a coin."""
    fit, asked = state.model.fit, len(box.signs)
    if not len(fit):
        return max(_ROUND, asked // _GROWTH)
    coin, chance = 1 - fit.shares.sum(), fit.chance(box.design(state.model.features))
    needed = ((threshold(box.n) + _POWER) / (_CORRELATION * min_weight)) ** 2
    if is_suspicious:
        needed *= _SUSPICION
    elif coin + _UNLIKELY * math.sqrt(2 * coin / asked) < _HIDING * min_weight:
        return 0
    lack = needed - np.sum(1 / _variance(chance).clip(_LEAST_VARIANCE))
    if lack <= 0:
        return 0
    probes = lack * max(_LEAST_VARIANCE, coin * (2 - coin))  # the variance where all agree
    if state.is_rough(eps).any():
        rounds_to_come = 1 + math.log(state.bands.max() / eps + 1)
        return int(min(probes / rounds_to_come, _ROUND / 2))
    return int(min(probes + _SPARE_PROBES, max(_ROUND, asked / _LAST_GROWTH)))
