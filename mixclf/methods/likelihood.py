"""Two rounds of single replies, and maximum likelihood (Chapter 12). It has no proof."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from .._limits import check_stored
from .._types import FloatArray, IntArray
from ..algorithms.two_stage import spread
from ..errors import RecoveryError
from ._logistic import Mixture, climb, covariances, worst_misfit
from ._meter import Meter
from ._request import Request
from ._results import Recovery, result

_RESTARTS = 8
_OPPOSITE = 0.2
_ENTRIES = 5e6  # of round two off the shortlist, unless that gives a coordinate too few
_TOUCHES = 50  # the fewest for each coordinate, times ℓ
_PULL = 50  # the most that one surprising reply counts for
_ADDITIONS = 4  # coordinates that round two may add to the shortlist


def run(request: Request, meter: Meter, rng: np.random.Generator) -> Recovery:
    n, k, ell, eps = request.n, request.k, request.n_components, request.eps
    first, second = _round_sizes(n, k, ell, eps)
    check_stored("the first round", first * n / (ell * k), "Use a smaller n.")
    check_stored("the fit", 4 * second * ell * min(n, ell * k), "Raise eps, or lower k.")
    cost = f"the run needs {first + second:,} queries"
    meter.expect(first + second, cost, "Raise max_queries or eps.")

    used = _shortlist(meter, k, first, rng) if first else np.arange(n)
    queries = rng.standard_normal((second, len(used)))
    others = _off_shortlist(used, second, n, ell, rng)
    replies = np.where(meter.negatives(spread(queries, used, n) + others, 1), -1.0, 1.0)
    fit = _fit(queries, replies, k, ell, rng)
    for _ in range(_ADDITIONS):
        if (missed := _missed(fit, queries, replies, others, used)) is None:
            break
        used = np.append(used, missed)
        queries = np.column_stack([queries, others[:, [missed]].toarray()])
        fit = _fit(queries, replies, k, ell, rng)
        size = np.median(np.abs(others[:, [missed]].data))  # of the entries that it had
        if (
            size * np.abs(fit.slopes[:, -1]) > 2 * np.linalg.norm(fit.slopes, axis=1)
        ).any():
            raise RecoveryError(
                f"round one missed coordinate {missed}, and at so large an n round two can "
                "see it but not measure it. That is bad luck: try again with another rng."
            )
    vectors = np.zeros((ell, n))
    vectors[:, used], error = _judged(fit, queries, replies, eps)
    return result(request, meter, vectors, error)


def _round_sizes(n: int, k: int, ell: int, eps: float) -> tuple[int, int]:
    """Return the queries in each round. The constants come from measurement."""
    first = 0 if n <= 2 * ell * k else 6 * ell**2 * max(k, 3) * math.log(20 * n)
    second = ell**2 * (k + 1) * max(4 * max(1, ell / 2) / eps, 30 * ell)
    return math.ceil(first), math.ceil(min(second, 1e18))


def _shortlist(oracle: Meter, k: int, n_rows: int, rng: np.random.Generator) -> IntArray:
    """Ask sparse rows, and choose coordinates until every −1 is accounted for.

    A row that misses every support gets +1. So once a coordinate is chosen we set its rows
    aside, and those that remain point more and more clearly at the others.
    """
    most = k * oracle.n_components
    rows = sparse.random_array(
        (n_rows, oracle.n),
        density=1 / (most + 1),
        format="csr",
        rng=rng,
        data_sampler=rng.standard_normal,
    )
    minus = oracle.negatives(rows, 1) > 0
    # A coordinate causes a −1 with one sign only, unless two vectors disagree on it.
    sides = rows > 0, rows < 0, rows != 0
    touches = [side.T.astype(np.float32).tocsr() for side in sides]
    chosen: list[int] = []
    left = np.ones(n_rows, dtype=bool)
    while (minus & left).any():
        if len(chosen) == 2 * most + 5:
            raise RecoveryError(
                f"{len(chosen)} coordinates do not account for the replies of −1, though the "
                f"vectors should use at most {most}. Check k and n_components. If replies "
                "may be noisy, or zero may get −1, use recover_black_box."
            )
        excess = left * (minus - minus[left].mean() * (1 - 1e-6))
        evidence = [side @ excess / np.sqrt(side @ left + 1) for side in touches]
        chosen.append(int(np.max(evidence, axis=0).argmax()))
        left &= touches[2][[chosen[-1]]].toarray()[0] == 0
    if not chosen:
        raise RecoveryError(f"all {n_rows:,} replies were +1. Is every vector zero?")
    return np.sort(chosen)


def _off_shortlist(
    used: IntArray, n_rows: int, n: int, ell: int, rng: np.random.Generator
) -> sparse.csc_array:
    """Draw round two's other entries, so that a coordinate that round one missed shows.

    If n is large, each coordinate gets fewer entries, and larger ones to make up for it.
    """
    rest = np.setdiff1d(np.arange(n), used)
    step = math.ceil(n_rows / max(_ENTRIES / n, _TOUCHES * ell))
    runs = step * np.arange(n_rows // step)  # of rows, in each of which it is touched once
    rows = runs + rng.integers(step, size=(len(rest), len(runs)))
    starts = np.searchsorted(rest, np.arange(n + 1)) * len(runs)
    entries = step * rng.standard_normal(rows.size)
    return sparse.csc_array((entries, rows.ravel(), starts), shape=(n_rows, n))


def _missed(
    fit: Mixture,
    queries: FloatArray,
    replies: FloatArray,
    others: sparse.csc_array,
    used: IntArray,
) -> int | None:
    """Return a coordinate that goes with the fit's surprises by more than chance, if any."""
    votes, chance = fit.votes(queries), fit.chance(queries)
    surprises = (((replies > 0) - chance) / (chance * (1 - chance)))[:, None]
    pulls = np.hstack([surprises * votes * (1 - votes), surprises.clip(-_PULL, _PULL)])
    # A coordinate with few entries may hold all the surprises. Its own variance would then
    # hide it, and the usual one would make too much of a coincidence. So go between them.
    squares = others.power(2).T
    own, usual = (
        squares @ pulls**2,
        np.outer(squares.sum(axis=1), np.mean(pulls**2, axis=0)),
    )
    scores = np.abs(others.T @ pulls) / (own * usual).clip(1e-30) ** 0.25
    scores[used] = 0
    is_clear = scores.max() > math.sqrt(2 * math.log(20 * len(scores)))
    return int(scores.max(axis=1).argmax()) if is_clear else None


def _fit(
    queries: FloatArray, replies: FloatArray, k: int, ell: int, rng: np.random.Generator
) -> Mixture:
    """Fit blunt classifiers from several starts, and sharpen the best step by step."""
    m, width = queries.shape

    def sharpened(fit: Mixture, scale: float) -> Mixture:
        start = replace(fit, scales=np.full(ell, scale))
        return climb(start, queries, replies, shares=False)

    free = np.ones((ell, width), dtype=bool)
    shares = np.full(ell, (1 - 4 / m) / ell)  # with a little coin, no reply is impossible
    few = slice(500 * ell**2)
    starts = [
        Mixture(rng.standard_normal(free.shape), free, np.full(ell, 3.0), shares)
        for _ in range(_RESTARTS)
    ]
    fits = [climb(start, queries[few], replies[few], shares=False) for start in starts]
    fit = max(fits, key=lambda fit: fit.log_likelihood(queries, replies))
    sharpest = m / (ell**2 * (k + 1))
    for scale in np.geomspace(3, sharpest, math.ceil(math.log(sharpest, 3))):
        fit = sharpened(fit, scale)
    free = np.argsort(np.argsort(-np.abs(fit.slopes))) < k
    return sharpened(replace(fit, slopes=fit.slopes * free, free=free), sharpest)


def _judged(
    fit: Mixture, queries: FloatArray, replies: FloatArray, eps: float
) -> tuple[FloatArray, float]:
    """Return the unit vectors and an estimate of their error, unless the fit is a bad one."""
    lengths = np.linalg.norm(fit.slopes, axis=1).clip(1e-9)
    units = fit.slopes / lengths[:, None]
    blocks = covariances(fit, queries, shares=False)
    across = np.einsum("jii->j", blocks) - np.einsum("ja,jab,jb->j", units, blocks, units)
    # A coordinate that was missed is in no standard error, but it blurs the step. So does a
    # gap between twins, on which the standard errors have nothing to say.
    gaps = (cdist(units, units) + 9 * np.eye(len(fit))).min(axis=1)
    errors = np.where(gaps < eps, gaps, 2.5 * np.sqrt(across.clip(0)) / lengths)
    error = float(np.maximum(errors, 3 / lengths).max())
    chance, seen = worst_misfit(fit, queries, replies)
    if chance >= 1e-6:
        seen = ""
        if cdist(units, -units).min() < _OPPOSITE:  # any such pair fits a coin
            seen = "some of the replies are like coin tosses"
        elif error > min(3 * eps, 0.5):
            seen = f"the best fit is uncertain by {min(error, 2):.2g}"
    if seen:
        raise RecoveryError(
            f"the replies do not pin down {len(fit)} equally likely vectors: {seen}. Check k "
            "and n_components. If they are right, two vectors may be nearly opposite. For "
            "unequal weights, intercepts or noise, use recover_black_box."
        )
    return units, error
