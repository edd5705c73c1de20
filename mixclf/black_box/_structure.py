"""Which classifiers the replies so far call for, and which features each of them uses."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import cdist

from .._types import FloatArray, IntArray
from ..methods._logistic import Mixture, climb, covariances
from ._box import Box
from ._tables import Units

MAX_CLASSIFIERS = 6
LOGISTIC = 1.7  # logistic(1.7 t) is within 0.01 of the normal distribution function

# Tuned on the benchmarks' planted boxes. Costs are in log-likelihood, and scores are z-scores.
SHARPNESS = 4.0  # the prior size of a classifier's slopes, times the width of its band
_SLOPE_COST, _CLASSIFIER_COST = 1.5, 5
_FEATURE_REBATE = 2  # off what the luckiest of the useless features gains
_UNPRUNED_REBATE = 0.6  # of the cost of a trial's slopes, since many will be pruned
_CLEAR_GAIN = 2  # by which one more classifier must win
_JOIN, _STAY = 1.7, 1.5  # the scores for a feature that another classifier already uses
_MOST_PULL = 20  # of one surprising reply on the score of a feature
_PASSES, _TRIAL_STEPS = 4, 10  # of letting features in, and of climbing from a trial start
_STAGES = 4  # of sharpening a fit afresh
_NEW_FEATURES, _NEW_LENGTH = 3, 3  # the fewest that a new classifier tries, and its length
_NEW_SHARE, _OF_THE_COIN, _ALL_SHARES = 0.1, 0.7, 0.98  # its share: 0.1, or 0.7 of the coin
_BLUNT, _DOUBTFUL = 4, 10  # lengths below which one may be two, or may be none
_NEAR, _FAR = 2, 5  # how far a split moves each half
_SHARP = 60  # the length from which a classifier may have a twin that is only a haze
_HAZE, _HAZE_SHARE = 15, 0.15  # that twin's length, and its part of their share
_HAZE_GAP, _HAZE_BLUR = 0.5, 4  # how near that twin is, and how many times blunter
_TWIN_GAP, _TWIN_SCORE = 0.7, 10  # twins differ by less than both, in planes and in slopes
_TOO_LIGHT = 2  # a classifier is dropped below min_weight over this


def threshold(n: int) -> float:
    """About the largest z-score that n useless features reach by chance."""
    return max(2.0, math.sqrt(2 * math.log(n)))


@dataclass(frozen=True)
class Model:
    """A fit whose first column is the intercept's, and whose others are the ``features``."""

    features: IntArray
    fit: Mixture

    @classmethod
    def empty(cls) -> "Model":
        fit = Mixture(np.zeros((0, 1)), np.zeros((0, 1), bool), np.zeros(0), np.zeros(0))
        return cls(np.zeros(0, dtype=np.int64), fit)

    @property
    def lengths(self) -> FloatArray:
        return np.linalg.norm(self.fit.slopes[:, 1:], axis=1).clip(1e-9)

    @property
    def blurs(self) -> FloatArray:
        """The distance over which each fitted classifier changes its mind."""
        return LOGISTIC / self.lengths

    @property
    def scaled(self) -> FloatArray:
        """The slopes, scaled so that the features' are unit vectors."""
        return self.fit.slopes / self.lengths[:, None]

    def planes(self, n: int) -> FloatArray:
        """Return each classifier as its intercept, followed by its unit vector."""
        planes = np.zeros((len(self.fit), n + 1))
        planes[:, [0, *(self.features + 1)]] = self.scaled
        return planes

    def design(self, units: Units, inputs: FloatArray) -> FloatArray:
        """Return the columns of the fit, for inputs in their own units."""
        return np.insert(
            units.standardised(inputs, units.varying[self.features]), 0, 1, axis=1
        )

    def variances(self, inputs: FloatArray) -> FloatArray:
        """Return the variance of each intercept, and of each entry of the unit vectors."""
        planes, normals = self.scaled, self.scaled
        normals[:, 0] = 0
        across = np.eye(planes.shape[1]) - planes[:, :, None] * normals[:, None, :]
        blocks = covariances(self.fit, inputs, shares=True)
        variances = np.einsum("jab,jbc,jac->ja", across, blocks, across)
        return variances.clip(1e-300) / self.lengths[:, None] ** 2

    def on(self, features: IntArray) -> "Model":
        """Write the same fit on other columns, which include all that it uses."""
        ours, theirs = [-1, *self.features], [-1, *features]  # −1 is the intercept
        _, old, new = np.intersect1d(ours, theirs, return_indices=True)
        slopes = np.zeros((len(self.fit), len(features) + 1))
        free = np.zeros(slopes.shape, dtype=bool)
        slopes[:, new], free[:, new] = self.fit.slopes[:, old], self.fit.free[:, old]
        return Model(features, replace(self.fit, slopes=slopes, free=free))


def evidence(model: Model, box: Box) -> FloatArray:
    """Score every feature for each classifier, and in the last row for one not yet found."""
    inputs = box.design(model.features)
    votes, chance = model.fit.votes(inputs), model.fit.chance(inputs)
    surprise = ((box.signs > 0) - chance) / (chance * (1 - chance))
    pulls = surprise[:, None] * np.column_stack([votes * (1 - votes), np.ones(len(votes))])
    pulls[:, -1] = (pulls[:, -1] - pulls[:, -1].mean()).clip(-_MOST_PULL, _MOST_PULL)
    sums, sizes = box.correlate(pulls)
    return sums / sizes.clip(1e-12)


def revise(model: Model, box: Box, min_weight: float) -> Model:
    """Refit to all the replies, with as many classifiers and features as they support."""
    # The same replies must lead to the same fit, so that a run can be resumed.
    rng = np.random.default_rng(len(box.signs))
    model = _settled(model, box)
    if box.sample.is_valid and len(model.fit):
        model = max(model, _afresh(model, box), key=lambda model: _worth(model, box))
    model = _without_needless(model, box, min_weight)
    while len(model.fit) < MAX_CLASSIFIERS and (larger := _with_another(model, box, rng)):
        larger = _without_needless(larger, box, min_weight)
        if len(larger.fit) <= len(model.fit):
            return larger if len(larger.fit) == len(model.fit) else model
        model = larger
    return model


def _climbed(model: Model, box: Box, **options: int) -> Model:
    fit = climb(model.fit, box.design(model.features), box.signs, shares=True, **options)
    return Model(model.features, fit)


def _worth(model: Model, box: Box) -> float:
    """The log-likelihood, less what it would gain by chance from its parameters."""
    fit, in_use = model.fit, model.fit.free[:, 1:].any(axis=0)
    cost = _SLOPE_COST * fit.free.sum() + _CLASSIFIER_COST * len(fit)
    cost += (threshold(box.n) ** 2 / 2 - _FEATURE_REBATE) * in_use.sum()
    return fit.log_likelihood(box.design(model.features), box.signs) - cost


def _settled(model: Model, box: Box) -> Model:
    """Let in the features that the replies ask for, and drop those that do nothing."""
    model = _climbed(model, box)
    for _ in range(_PASSES):
        scores = np.abs(evidence(model, box)[:-1])
        wanted, unused = scores > threshold(box.n), ~model.fit.free[:, 1:]
        wanted[:, model.features] = unused & (scores[:, model.features] > _JOIN)
        if not wanted.any():
            break
        model = model.on(np.union1d(model.features, np.flatnonzero(wanted.any(axis=0))))
        model.fit.free[:, 1:] |= wanted[:, model.features]
        model = _climbed(model, box)
    return _pruned(model, box)


def _afresh(model: Model, box: Box) -> Model:
    """Blunt the fit and sharpen it again, since a sharp one takes its mistakes for flips."""
    leads = np.argsort(-np.abs(evidence(model, box)[-1]))[:_NEW_FEATURES]
    trial = model.on(np.union1d(model.features, leads))
    fit = replace(trial.fit, slopes=trial.scaled, free=np.ones_like(trial.fit.free))
    for scales in np.geomspace(SHARPNESS, fit.scales, _STAGES):
        trial = Model(trial.features, replace(fit, scales=scales))
        fit = _climbed(trial, box, steps=_TRIAL_STEPS).fit
    return _pruned(Model(trial.features, fit), box)


def _pruned(model: Model, box: Box) -> Model:
    fit = model.fit
    if not len(fit):
        return Model.empty()
    scores = np.abs(model.scaled) / np.sqrt(model.variances(box.design(model.features)))
    is_needed = scores.max(axis=0) > threshold(box.n) - 1  # one less than it took to get in
    free = is_needed & (scores > _STAY)
    # Twins use the same features, though the blunter may not show it yet.
    gaps = cdist(model.scaled[:, 1:], model.scaled[:, 1:])
    is_haze = (gaps < _HAZE_GAP) & (_HAZE_BLUR * model.lengths[:, None] < model.lengths)
    free |= is_haze @ free
    largest = 1 + np.abs(fit.slopes[:, 1:]).argmax(axis=1)
    free[np.arange(len(fit)), largest] = free[:, 0] = True
    pruned = Model(model.features, replace(fit, slopes=fit.slopes * free, free=free))
    pruned = _climbed(pruned.on(model.features[free[:, 1:].any(axis=0)]), box)
    # Valid inputs may leave the size of a slope open, and yet need it.
    is_harmful = box.sample.is_valid and _worth(pruned, box) < _worth(model, box)
    return model if is_harmful else pruned


def _with_another(model: Model, box: Box, rng: np.random.Generator) -> Model | None:
    """Try a new classifier on what is unexplained, and try splitting each old one in two."""

    def promise(trial: Model) -> float:
        return _worth(trial, box) + _SLOPE_COST * trial.fit.free.sum() * _UNPRUNED_REBATE

    scores = evidence(model, box)[-1]
    count = max(_NEW_FEATURES, np.sum(np.abs(scores) > threshold(box.n)))
    wide = model.on(np.union1d(model.features, np.argsort(-np.abs(scores))[:count]))
    lead = np.append(0, scores[wide.features])
    starts = [_added(wide.fit, lead), _added(wide.fit, rng.standard_normal(len(lead)))]
    starts += [_split(wide.fit, row, _NEAR, rng) for row in range(len(wide.fit))]
    # A blunt one may be the average of two that are far apart.
    for row in np.flatnonzero(model.lengths < _BLUNT).tolist():
        starts.append(_split(wide.fit, row, _FAR, rng))
    # A sharp one may have a twin, which at first is only a haze around it.
    starts += [
        _hazed(wide.fit, row) for row in np.flatnonzero(model.lengths > _SHARP).tolist()
    ]
    trials = [_climbed(Model(wide.features, s), box, steps=_TRIAL_STEPS) for s in starts]
    best = _settled(_pruned(max(trials, key=promise), box), box)
    return best if _worth(best, box) > _worth(model, box) + _CLEAR_GAIN else None


def _added(fit: Mixture, direction: FloatArray) -> Mixture:
    slopes = _NEW_LENGTH * direction / (np.linalg.norm(direction) + 1e-9)
    share = max(_NEW_SHARE, _OF_THE_COIN * (1 - fit.shares.sum()))
    shrinking = min(1, (_ALL_SHARES - share) / (fit.shares.sum() + 1e-9))
    return Mixture(
        np.vstack([fit.slopes, slopes]),
        np.vstack([fit.free, np.ones(len(slopes), dtype=bool)]),
        np.append(fit.scales, SHARPNESS),
        np.append(fit.shares * shrinking, share),
    )


def _split(fit: Mixture, row: int, reach: float, rng: np.random.Generator) -> Mixture:
    twins, width = fit.rows(np.append(np.arange(len(fit)), row)), fit.free.shape[1]
    apart = rng.standard_normal(width) * reach / math.sqrt(width)
    twins.slopes[[row, -1]] += apart, -apart
    twins.free[[row, -1]] = True
    twins.shares[[row, -1]] /= 2
    return twins


def _hazed(fit: Mixture, row: int) -> Mixture:
    twins = fit.rows(np.append(np.arange(len(fit)), row))
    twins.slopes[-1] *= _HAZE / np.linalg.norm(twins.slopes[-1, 1:])
    twins.scales[-1] = _HAZE
    twins.shares[[row, -1]] *= 1 - _HAZE_SHARE, _HAZE_SHARE
    return twins


def _without_needless(model: Model, box: Box, min_weight: float) -> Model:
    """Drop a classifier that is too light, or whose work a twin or the coin can do."""
    fit = model.fit
    for row in np.argsort(fit.shares):
        others, length = np.arange(len(fit)) != row, model.lengths[row]
        rest = fit.rows(others)
        gaps = np.linalg.norm(model.scaled[others] - model.scaled[row], axis=1)
        has_twin = (gaps < min(_TWIN_GAP, _TWIN_SCORE / length)).any()
        if has_twin:
            rest.shares[gaps.argmin()] += fit.shares[row]
            rest.free[gaps.argmin()] |= fit.free[row]
        is_light = fit.shares[row] < min_weight * fit.shares.sum() / _TOO_LIGHT
        if has_twin or is_light or length < _DOUBTFUL:
            fewer = _pruned(_climbed(Model(model.features, rest), box), box)
            if is_light or _worth(fewer, box) > _worth(model, box):
                return _without_needless(fewer, box, min_weight)
    return model
