"""Test before you trust: what fresh replies show of each classifier, and where to ask next."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import expit

from .._types import BoolArray, FloatArray
from ._box import Box
from ._exhausted import doubt
from ._structure import LOGISTIC, SHARPNESS, Model, evidence, revise

# Tuned for few queries on the benchmarks' planted boxes.
_NEXT_BAND = 0.6  # of the blur that was measured, since the refit will be sharper
_NOISY_BAND = 2.5  # times the fit's own blur, once that seems to be the box's noise
_NARROWEST, _WIDEST = 1.5, 1.5  # times ε, and in standard deviations
_NARROWING, _WIDENING = 4, 2  # the most in one round
_PROGRESS = 0.7  # of its record, below which a band has clearly narrowed
_UPROOTED = 2  # times its record: a classifier that moves so far counts as new
_ROOM = 8  # the most by which a large intercept widens the prior
_SHARPEST, _BLUNTEST, _BLURS = 10, 5, 80  # blurs to try: from the band over 10, up to 5
_TWINS = 0.2  # the distance within which two classifiers are twins
_TWIN_MARGIN = 2.4  # the factor on the lighter one's error
_ONE_SIDE, _OPEN = 5, 300  # times the variance that one side leaves: as a rule, and at most
_VALID_MARGIN, _DISCRETE_MARGIN = 3, 8  # standard errors, in an error from valid inputs
_HIDDEN_MARGIN, _ERROR_MARGIN = 2, 3  # standard deviations of a χ², which are √(2 · terms)


@dataclass(frozen=True)
class State:
    """A fit, and for each of its classifiers what the fresh replies have shown of it."""

    model: Model
    bands: FloatArray  # how far from the hyperplane to ask next
    errors: FloatArray  # an upper estimate of its error
    records: FloatArray  # its narrowest band so far
    stalls: FloatArray  # rounds since that record clearly fell
    doubt: float = (
        math.inf
    )  # the share of valid inputs in doubt, once new ones have run out

    @classmethod
    def untested(cls, model: Model) -> "State":
        ones = np.ones(len(model.fit))
        return cls(model, ones, math.inf * ones, ones, stalls=0 * ones)

    def is_rough(self, eps: float) -> BoolArray:
        """Whether each error may be above ε, in a way that a query could show."""
        return (self.errors > eps) & (self.doubt > eps)


def tested(state: State, box: Box, fresh: int, eps: float) -> State:
    """Fit each band to the blur of its step in the ``fresh`` replies."""
    errors, bands = state.errors.copy(), state.bands.copy()
    for row in np.flatnonzero(state.is_rough(eps)).tolist():
        blur, upper = _blur(state.model, row, box, fresh)
        errors[row] = upper * _caution(state.model, box)[row]
        wanted = max(_NEXT_BAND * blur, _NARROWEST * eps)
        if state.stalls[row] > 1:
            wanted = max(wanted, _NOISY_BAND * state.model.blurs[row])
        wanted = np.clip(wanted, bands[row] / _NARROWING, bands[row] * _WIDENING)
        bands[row] = min(wanted, _WIDEST)
    records = np.minimum(state.records, bands)
    stalls = np.where(records < _PROGRESS * state.records, 0, state.stalls + 1)
    return State(state.model, bands, errors, records, stalls)


def refitted(state: State, box: Box, fresh: int, eps: float, min_weight: float) -> State:
    """Refit. A classifier inherits from the nearest old one, as far as it stayed in place."""
    old = state.model
    # The prior would pull a far hyperplane towards the mean.
    room = np.abs(old.scaled[:, 0]).clip(1, _ROOM) if box.is_wide else 1
    sharper = replace(old.fit, scales=room * SHARPNESS / state.bands)
    model = revise(Model(old.features, sharper), box, min_weight)
    if not (len(model.fit) and len(old.fit)):
        return State.untested(model)
    moves = cdist(model.planes(box.n), old.planes(box.n))
    parent, moved = moves.argmin(axis=1), moves.min(axis=1)
    bands = np.maximum(state.bands[parent], (moved / 2).clip(0, 1))
    is_new = (len(model.fit) != len(old.fit)) | (moved > _UPROOTED * state.records[parent])
    records = np.where(is_new, bands, state.records[parent])
    stalls = np.where(is_new, 0, state.stalls[parent])
    errors = np.maximum(state.errors[parent], np.where(moved > eps, moved, 0))
    is_steady = (moved < eps) & (stalls > 0)
    errors = np.where(is_steady, np.minimum(errors, _standard_errors(model, box)), errors)
    return State(model, bands, errors, records, stalls, doubt(old, model, box, fresh))


def reported_errors(state: State, box: Box) -> FloatArray:
    """Valid inputs can all be predicted by hyperplanes that are far from the true ones."""
    if not box.sample.is_valid:
        return state.errors
    free = np.ones_like(state.model.fit.free)
    loose = Model(state.model.features, replace(state.model.fit, free=free))
    inputs = box.design(loose.features)
    variances = loose.variances(inputs).sum(axis=1)
    # Inputs on one side of a hyperplane stop it from moving that way only.
    for row, is_above in enumerate(loose.scaled @ inputs.T > 0):
        sides = [loose.variances(inputs[side])[row].sum() for side in (is_above, ~is_above)]
        is_open = max(sides) > _OPEN * variances[row]
        variances[row] = np.inf if is_open else max(variances[row], max(sides) / _ONE_SIDE)
    is_discrete = box.sample.is_discrete[box.varying[loose.features]].all()
    spreads = (_DISCRETE_MARGIN if is_discrete else _VALID_MARGIN) * np.sqrt(variances)
    return np.maximum(state.errors, spreads).clip(max=2)


def _caution(model: Model, box: Box) -> FloatArray:
    """A heavier twin's step is easily taken for a classifier's own, which then looks sharp."""
    shares = model.fit.shares
    is_behind = (cdist(model.scaled, model.scaled) < _TWINS) & (shares[:, None] < shares)
    return np.where(is_behind.any(axis=1) & box.is_thorough, _TWIN_MARGIN, 1)


def _blur(model: Model, row: int, box: Box, fresh: int) -> tuple[float, float]:
    """Measure how sharply replies that the fit has not seen step at one of its hyperplanes.

    An error of e in a unit vector or its intercept blurs the step over a distance of about
    e. Returns the posterior median of that distance, and its 95th percentile.
    """
    fit, inputs, signs = model.fit, box.design(model.features)[-fresh:], box.signs[-fresh:]
    others = fit.rows(np.arange(len(fit)) != row).chance(inputs)
    distances = inputs @ fit.slopes[row] / model.lengths[row]
    widths = np.geomspace(SHARPNESS / fit.scales[row] / _SHARPEST, _BLUNTEST, _BLURS)
    votes = expit(LOGISTIC * distances / widths[:, None])
    chance = others + fit.shares[row] * (votes - 0.5)
    heights = np.log(0.5 + signs * (chance - 0.5)).sum(axis=1)
    below = np.cumsum(np.exp(heights - heights.max()))
    median, upper = widths[np.searchsorted(below / below[-1], [0.5, 0.95])]
    return float(median), float(upper)


def _standard_errors(model: Model, box: Box) -> FloatArray:
    """Bound the errors by the fit's uncertainty, which shrinks even if the score is noisy."""
    scores, bounds = evidence(model, box), []
    variances = model.variances(box.design(model.features))
    for row, variance in enumerate(variances.sum(axis=1)):
        used = model.features[model.fit.free[row, 1:]]
        # The features that were left out may hide this many variances between them.
        out = np.delete(scores[row], used)
        hidden = max(0, out @ out - len(out)) + _HIDDEN_MARGIN * math.sqrt(2 * len(out))
        margin = _ERROR_MARGIN * math.sqrt(2 / len(used))
        bounds.append(math.sqrt(variance * (1 + margin + hidden / len(used))))
    return np.array(bounds) * _caution(model, box)
