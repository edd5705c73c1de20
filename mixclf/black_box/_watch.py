"""Giving up on a box that is no mixture of linear classifiers, before it has cost too much."""

import math
from typing import NoReturn

import numpy as np
from numpy.random import Generator
from scipy.stats import chi2, norm

from ..errors import RecoveryError
from ..methods._logistic import worst_misfit
from ._bands import State
from ._box import Box
from ._causes import contradictions, crooked_codes, distortion, never_varies
from ._structure import MAX_CLASSIFIERS, Model, evidence

_MAX_FEATURES = 100
_MAX_BLUR = 0.1
_PATIENCE = 6  # rounds without progress
_FAIR_TRIAL, _LARGE_BILL = 5000, 10_000  # replies
_SMALLEST_ROUND = 50
_NO_COIN = 0.02
_ASTRAY = 0.25  # the share of the replies that may be unplaced, when the bill grows large
_REAL_DOUBT = 1e-4  # the chance of the real rows' replies, below which a fit is wrong


class Watch:
    """Follows a run. Resumed rounds try nobody's patience, so a refusal can be appealed."""

    def __init__(self, box: Box) -> None:
        self._box, self._model, self._was_asked = box, Model.empty(), False
        self._idle = self._gross_misfits = self._most_classifiers = self._most_features = 0
        self._least_blur = math.inf
        self._chance, self._words = 1.0, ""

    @property
    def is_suspicious(self) -> bool:
        return self._chance < 2e-3

    def review(self, model: Model, was_asked: bool) -> None:
        box, blur = self._box, model.blurs.max(initial=0)
        self._model, self._was_asked = model, was_asked
        self._idle += was_asked
        if (
            len(model.fit) > self._most_classifiers
            or len(model.features) > 1.25 * self._most_features + 1
            or 0 < blur < 0.6 * self._least_blur
        ):
            self._most_classifiers = max(self._most_classifiers, len(model.fit))
            self._most_features = max(self._most_features, len(model.features))
            self._least_blur, self._idle = blur, 0
        if len(model.fit):
            findings = [test(model, box) for test in (_regions, _gate, _leftover)]
            clear = [finding for finding in findings if finding[0] < 1e-6]
            self._chance, self._words = clear[0] if clear else min(findings)
            is_gross = findings[0][0] < 1e-25
            self._gross_misfits = (self._gross_misfits + was_asked) * is_gross
        # Valid inputs are seldom distorted, and an early fit to them can look as if they were.
        is_early = box.sample.is_valid and len(box) < _FAIR_TRIAL
        if was_asked and (cause := self._cause(however_mild=False, is_early=is_early)):
            raise RecoveryError(cause)

        if not np.ptp(box.signs) and self._idle >= 3:
            self._refuse(self._constant())
        if len(model.features) > _MAX_FEATURES:
            raise RecoveryError(
                f"the replies depend on more than {_MAX_FEATURES} features, which is the "
                "limit. Hold some constant in like."
            )
        if len(box.signs) < _FAIR_TRIAL:
            return
        if self._gross_misfits >= 3 and self._chance < 1e-6:
            self._refuse(self._words)
        patience = _PATIENCE if len(model.fit) < MAX_CLASSIFIERS else _PATIENCE // 2
        patience *= 2 if box.is_wide else 1  # a far hyperplane has to be found twice
        lightest = model.fit.shares[model.blurs > _MAX_BLUR].min(initial=1)
        enough = min(200 / lightest**2, 20_000)  # replies to place the lightest blunt one
        is_stuck = self._idle >= patience and len(box.signs) > enough
        if is_stuck and (blur > _MAX_BLUR or not len(model.fit)):
            self._refuse(
                f"the fit stopped improving after {len(box):,} replies. {self._seen(model)} "
                "The box may be curved, very noisy, or a mixture of more than "
                f"{MAX_CLASSIFIERS} classifiers."
            )

    def affordable(self, wanted: int, state: State, rng: Generator) -> int:
        """Say how many queries the next round may have, if the run is to go on."""
        box, model = self._box, state.model
        is_astray = model.fit.shares[state.is_rough(_MAX_BLUR)].sum() > _ASTRAY
        is_due = self._was_asked and len(box) <= _LARGE_BILL < len(box) + wanted
        if is_due and is_astray and len(model.fit) > 1 and never_varies(model, box, rng):
            self._refuse(
                "no hyperplane explains the replies, and yet a query that is asked again "
                "gets the same one. So the box seems to be no mixture, but one model that "
                "is not linear, such as a tree or a network."
            )
        left = box.limit - len(box)
        if left < min(wanted, _SMALLEST_ROUND):
            box.is_spent = True
            raise RecoveryError(
                f"the run was not finished within max_queries = {box.limit:,}. "
                f"{self._seen(model)} Raise max_queries or eps."
            )
        return min(wanted, left)

    def approve(self) -> None:
        """Refuse a finished fit that the replies do not bear out."""
        if self._chance < 1e-6:
            self._refuse(self._words)
        chance, words = contradictions(self._model, self._box)
        if chance < _REAL_DOUBT:
            self._refuse(
                f"{words} The box may treat real values unlike those between them."
            )
        if cause := self._cause(however_mild=False):
            raise RecoveryError(cause)

    def _cause(self, however_mild: bool, is_early: bool = False) -> str | None:
        model, box = self._model, self._box
        if not len(model.fit):
            return None
        if box.sample.is_valid and (words := crooked_codes(model, box)):
            return words + self._advice()
        return None if is_early else distortion(model, box, however_mild)

    def _refuse(self, words: str) -> NoReturn:
        raise RecoveryError(self._cause(however_mild=True) or words + self._advice())

    def _advice(self) -> str:
        box = self._box
        if not (names := [box.units.names[i] for i in box.sample.codes]):
            return ""
        return (
            f" If any column of whole numbers ({', '.join(map(repr, names[:8]))}) holds codes "
            'for categories, give it that type in like, as with astype("category"), and '
            "start afresh with valid_inputs=True."
        )

    def _constant(self) -> str:
        box = self._box
        label = box.classes[-1 if box.signs[0] > 0 else 0]
        if len(box.classes) == 2:
            return (
                f"real rows of like got both labels, but all {len(box.signs):,} other replies "
                f"were {label!r}. The box may treat real values unlike those between them."
            )
        advice = "" if len(box.sample.rows) else ": pass real ones as like"
        return (
            f"all {len(box):,} replies were {label!r}. The box is constant, or its "
            f"boundaries are very far from these inputs{advice}."
        )

    def _seen(self, model: Model) -> str:
        box = self._box
        if not len(box.signs):
            return "Nothing was fitted yet." if len(box) else "Nothing was asked."
        if (model.blurs > 5).all():
            share, label = np.mean(box.signs > 0), box.classes[-1]
            return f"{share:.0%} were {label!r}, and no feature made a difference."
        steps = (f"over {b:.2g}" if b <= 5 else "never" for b in model.blurs)
        parts = (f"{s:.0%} {step}" for s, step in zip(model.fit.shares, steps, strict=True))
        return (
            "Shares of the replies, and the standard deviations over which each changes: "
            f"{', '.join(parts)}."
        )


# Each test gives the chance of what it sees if the fit is the truth, and says what it sees.


def _regions(model: Model, box: Box) -> tuple[float, str]:
    chance, words = worst_misfit(model.fit, box.design(model.features), box.signs)
    return chance, (
        f"the replies change at hyperplanes, but not as a mixture's do: {words}. The box may "
        "be a tree, choose its model by the input, or have a model that never "
        "changes its reply."
    )


def _gate(model: Model, box: Box) -> tuple[float, str]:
    fit, inputs = model.fit, box.design(model.features)
    chance = fit.chance(inputs)[:, None]
    pulls = ((box.signs[:, None] > 0) - chance) * (fit.votes(inputs) - chance)
    pulls *= (np.abs(inputs @ fit.slopes.T) > 3).all(axis=1, keepdims=True)
    sums, sizes = box.correlate(pulls)
    sizes[:, model.features] = np.sqrt(pulls.T**2 @ inputs[:, 1:] ** 2)  # which we chose
    scores = np.abs(sums) / sizes.clip(1)
    i = int(box.varying[scores.max(axis=0).argmax()])
    name = i if box.units.columns is None else box.units.names[i]
    return 2 * scores.size * norm.sf(scores.max()), (
        f"which classifier replies depends on feature {name!r}, as in a tree. Hold it constant "
        "in like, and recover one side at a time."
    )


def _leftover(model: Model, box: Box) -> tuple[float, str]:
    scores = np.delete(evidence(model, box)[-1], model.features)
    # Valid cells go together, so without flips an unused one still goes with the reply.
    if box.sample.is_valid and model.fit.shares.sum() > 1 - _NO_COIN:
        return 1.0, ""
    return chi2.sf(scores @ scores, len(scores)) if len(scores) else 1.0, (
        "what looks like flipped replies depends a little on many features. The box may have "
        "a light classifier that is dense: lower min_weight, and resume."
    )
