"""What real services do that would otherwise pass for more classifiers, or go unseen."""

import heapq
from collections.abc import Iterator
from operator import itemgetter

import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import pdist
from scipy.stats import chi2, poisson

from .._types import FloatArray
from ..methods._logistic import climb
from ._box import Box
from ._structure import Model

# What a service may do to its inputs. The last are in standard deviations, and in quantiles.
_STEPS = 10, 1, 0.5, 0.1, 0.01, 0.001
_SIGMAS, _TAILS = np.arange(1, 3.1, 0.25), (0, 0.01, 0.05)

# Tuned on the benchmarks' boxes.
_DOUBTS = 0.02, 0.2, 0.5  # the chances below which a reply counts against the fit
_BESIDE = 0.03  # the distance from a hyperplane within which a real row proves nothing
_STRAYS = 0.1  # real rows that may go wrong, whatever the fit says
_ECHOES, _HAIR = 150, 1e-4  # queries to ask again, and how far to move them
_UNSURE = 0.1  # the least chance of either label there
_FLUKES = 1  # of their replies, which may differ all the same
_SCORE = 4  # the z-score from which a change is worth a refit
_GAIN, _PART = 50, 0.12  # the log-likelihood that it must gain, and the part of all of it
_LEADS, _STEPS_UP = 4, 10  # changes to refit for, and steps of each refit
_MILD = 0.13  # standard deviations, up to which a change may be taken for noise


def contradictions(model: Model, box: Box) -> tuple[float, str]:
    """Return the chance of the real rows' replies, which the fit has not seen, and say why."""
    rows, signs = box.trial()
    inputs = model.design(box.units, rows)
    clear = (np.abs(inputs @ model.scaled.T) > _BESIDE + 2 * model.blurs).all(axis=1)
    given = 0.5 + signs[clear] * (model.fit.chance(inputs[clear]) - 0.5)
    doubts = np.minimum(given, 1 - given)
    counts = [(np.sum(given < most), doubts[doubts < most].sum()) for most in _DOUBTS]
    chance, seen, due = min((poisson.sf(k - 1, due + _STRAYS), k, due) for k, due in counts)
    return chance, (
        f"real rows of like contradict the fit: {seen} of {len(rows)} got the label that it "
        f"thinks unlikely, where {due:.1f} should."
    )


def never_varies(model: Model, box: Box, rng: Generator) -> bool:
    """Ask again, a hair away, where the fit puts the replies down to chance."""
    chance = model.fit.chance(box.design(model.features))
    unsure = box.repeatable(np.flatnonzero(np.minimum(chance, 1 - chance) > _UNSURE))
    if min(len(unsure), box.limit - len(box)) < _ECHOES:
        return False
    chosen = rng.choice(unsure, _ECHOES, replace=False)
    inputs, before = box.queries(chosen), box.signs[chosen]
    if not box.sample.is_valid:  # the hair gives a hash of the input another value
        inputs += _HAIR * box.units.deviations * rng.standard_normal(inputs.shape)
    box.ask(inputs)
    return np.sum(box.unread_signs() != before) <= _FLUKES


def _pulls(model: Model, box: Box) -> tuple[FloatArray, FloatArray]:
    """The derivative of each reply's log-likelihood by each score, and its variance."""
    fit, inputs = model.fit, box.design(model.features)
    votes, chance = fit.votes(inputs), fit.chance(inputs)[:, None]
    effects, variance = fit.shares * votes * (1 - votes), chance * (1 - chance)
    return effects * ((box.signs[:, None] > 0) - chance) / variance, effects**2 / variance


def crooked_codes(model: Model, box: Box) -> str | None:
    """Name a column of whole numbers whose effect, from value to value, is not a line."""
    (pulls, variances), findings = _pulls(model, box), [(1.0, "")]
    for feature in box.sample.codes:
        column = box.design(np.searchsorted(box.varying, [feature]))[:, 1]
        values, which = np.unique(column, return_inverse=True)
        total = 0.0
        for pull, variance in zip(pulls.T, variances.T, strict=True):
            seen, due = np.bincount(which, pull**2), np.bincount(which, variance)
            sizes = np.sqrt(np.maximum(seen, due) + 1)
            scores, line = (
                np.bincount(which, pull) / sizes,
                np.stack([sizes, sizes * values]).T,
            )
            total += np.sum((scores - line @ np.linalg.lstsq(line, scores)[0]) ** 2)
        findings.append(
            (chi2.sf(total, len(pulls.T) * len(values)), box.units.names[feature])
        )
    chance, name = min(findings)
    return f"the replies are not linear in {name!r}." if chance < 1e-9 else None


def distortion(model: Model, box: Box, however_mild: bool) -> str | None:
    """Say so, if the replies are far likelier once the inputs are clipped or rounded."""
    fit, inputs = model.fit, box.design(model.features)
    pulls = _pulls(model, box)[0] @ fit.slopes[:, 1:]
    if box.sample.is_valid:  # a change to a few values is only another slope
        pulls *= ~box.sample.is_discrete[box.varying[model.features]]
    before = fit.log_likelihood(inputs, box.signs)
    leads: list[tuple[float, str, FloatArray]] = []
    for words, moves in _changes(model, box):
        terms = pulls * moves
        alone = terms.sum(axis=0) > _SCORE * np.linalg.norm(terms, axis=0)
        for changed in filter(np.any, (alone, pulls.any(axis=0))):  # some features, or all
            shift = np.insert(moves * changed, 0, 0, axis=1)
            gain = fit.log_likelihood(inputs + shift, box.signs) - before
            # A blunt fit leans towards the change, and a sharp one gains from it at once.
            leans = np.sum(terms @ changed) > _SCORE * np.linalg.norm(terms @ changed)
            if leans or gain > _GAIN / 2:
                leads = heapq.nlargest(
                    _LEADS, [*leads, (gain, words, shift)], itemgetter(0)
                )

    def refitted(words: str, moves: FloatArray) -> tuple[float, str, FloatArray, Model]:
        refit = climb(fit, inputs + moves, box.signs, shares=True, steps=_STEPS_UP)
        gain = refit.log_likelihood(inputs + moves, box.signs) - before
        return gain, words, moves, Model(model.features, refit)

    if not leads:
        return None
    gain, words, moves, after = max(
        (refitted(*lead[1:]) for lead in leads), key=itemgetter(0)
    )
    # A box that sees little more than the sign of each feature is a tree.
    if gain < max(_GAIN, -_PART * before, refitted("", np.tanh(3 * inputs) - inputs)[0]):
        return None
    # The fourth power, since a few large moves are less like noise than many small ones.
    is_large = np.mean((moves @ model.scaled[fit.shares.argmax()]) ** 4) > _MILD**4
    # A classifier that the change made up fades away, or merges with another.
    fades = (after.fit.shares < fit.shares / 3).any()
    merges = (pdist(after.scaled) < pdist(model.scaled) / 2).any()
    is_large &= not box.sample.is_valid  # a fit to those may be blunt, and yet right
    if not (is_large or fades or merges or however_mild):
        return None
    return (
        f"the box seems to {words}: that explains its replies far better than any mixture. "
        "Do the same to a sample of real inputs, pass that as like, and start afresh with "
        "valid_inputs=True."
    )


def _changes(model: Model, box: Box) -> Iterator[tuple[str, FloatArray]]:
    """Yield what each change would add to the queries, in standardised units."""
    used, standard = box.varying[model.features], box.design(model.features)[:, 1:]
    deviations, rows = box.units.deviations[used], box.sample.rows[:, used]
    raw = standard * deviations + box.units.means[used]
    for step in _STEPS:
        rounded = step * np.round(raw / step)
        yield f"round its inputs to multiples of {step}", (rounded - raw) / deviations
    is_whole = box.sample.is_whole[used]
    for cut in np.round, np.trunc:
        yield "round its inputs to whole numbers", is_whole * (cut(raw) - raw) / deviations
    yield "clip its inputs at zero", (-raw).clip(0) / deviations
    for size in _SIGMAS:
        words = f"clip its inputs, at about {size:g} σ from the mean"
        yield words, standard.clip(-size, size) - standard
    for tail in _TAILS if len(rows) else ():
        clipped = raw.clip(*np.quantile(rows, [tail, 1 - tail], axis=0))
        yield "clip its inputs, to about their range in like", (clipped - raw) / deviations
