"""The likelihood method at n = 1000, k = 5, ε = 0.02, on seeds that it was not tuned on."""

import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import mixclf
from mixclf.experiments import run_trials

from .measuring import FRESH_SEED, Figure

EPS = 0.02


def attempt(
    ell: int, supports: str, rng: np.random.Generator, n: int = 1000, k: int = 5
) -> tuple[float, ...]:
    """Return the error (infinite if refused), its estimate, the replies and the seconds."""
    vectors = mixclf.random_mixture(n, k, ell, supports=supports, rng=rng)
    oracle, started = mixclf.MixtureOracle(vectors, rng), time.perf_counter()
    try:
        found = mixclf.recover(oracle, k, EPS, "likelihood", progress=False, rng=rng)
        error, estimate = mixclf.recovery_error(vectors, found.vectors), found.error_bound
    except mixclf.RecoveryError:
        error = estimate = np.inf
    return error, estimate, oracle.n_queries, time.perf_counter() - started


def any_size(rng: np.random.Generator) -> tuple[float, ...]:
    n, k = round(20 * 50 ** rng.random()), int(rng.integers(2, 9))
    return attempt(2, str(rng.choice(["separable", "nested", "identical"])), rng, n, k)


def run() -> Iterator[Figure]:
    with ProcessPoolExecutor(2) as pool:
        for ell, supports in ((2, "separable"), (2, "identical"), (3, "separable")):
            runs = run_trials(
                partial(attempt, ell, supports), 100, seed=FRESH_SEED, executor=pool
            )
            errors, estimates, costs, seconds = np.transpose(runs)
            name = f"ℓ = {ell}, {supports}:"
            yield Figure(
                f"{name} runs within ε, of 100", np.sum(errors <= EPS), at_least=97
            )
            yield Figure(f"{name} refused", np.isinf(errors).sum())
            silent = np.sum((errors > EPS) & (estimates <= EPS))
            yield Figure(f"{name} wrong without saying so", silent, at_most=1)
            yield Figure(f"{name} error above its estimate", np.sum(errors > estimates))
            yield Figure(f"{name} median error", np.median(errors))
            most = 7500 if ell == 2 else np.inf
            yield Figure(f"{name} queries", costs.max(), at_most=most)
            yield Figure(f"{name} median seconds", np.median(seconds))
        runs = run_trials(any_size, 3000, seed=FRESH_SEED + 1, executor=pool)
        errors, estimates, *_ = np.transpose(runs)
        name, claimed = "n to 1000, k to 8:", errors[estimates <= EPS]
        yield Figure(f"{name} runs within ε, of 3,000", np.sum(errors <= EPS))
        yield Figure(f"{name} refused", np.isinf(errors).sum())
        yield Figure(f"{name} off by ε, with meets_eps", np.sum(claimed > EPS))
        yield Figure(
            f"{name} off by 2ε, with meets_eps", np.sum(claimed > 2 * EPS), at_most=0
        )
