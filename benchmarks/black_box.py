"""`recover_black_box` at n = 1000, k = 5, ε = 0.01, on seeds that it was not tuned on."""

import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

import mixclf
from mixclf.experiments import run_trials

from .boxes import Habits, PlantedBox
from .measuring import FRESH_SEED, Figure, in_fresh_process

EPS = 0.01
HARD = Habits((0.7, 0.3), intercepts=True, flips=0.05)
CASES = {
    "intercepts": Habits(intercepts=True),
    "zero is negative": Habits(zero_is_negative=True),
    "5% flips": Habits(flips=0.05),
    "noise of 0.001": Habits(noise=0.001),
    "four decimals": Habits(decimals=4),
    "taking turns": Habits(switch="turns"),
    "by a hash": Habits(switch="hash"),
    "70/30": Habits((0.7, 0.3)),
    "50/30/20": Habits((0.5, 0.3, 0.2)),
}
# These have no target, and show where the limits are.
BEYOND = {
    "identical supports": Habits(supports="identical"),
    "noise of 0.02": Habits(noise=0.02),
}
# The lighter classifier has exactly the default min_weight.
LIGHT = {
    "90/10": Habits((0.9, 0.1)),
    "90/10, intercepts, flips": replace(HARD, weights=(0.9, 0.1)),
}


def attempt(habits: Habits, rng: np.random.Generator) -> tuple[float, ...]:
    """Return the error (infinite if refused), the box's count of replies, rounds and time."""
    box, started = PlantedBox(habits, rng), time.perf_counter()
    try:
        found = mixclf.recover_black_box(box, habits.n, EPS, progress=False, rng=rng)
        error, rounds = box.error(found.vectors, found.intercepts), found.n_rounds
    except mixclf.RecoveryError:
        error, rounds = np.inf, np.inf
    return error, box.n_queries, rounds, time.perf_counter() - started


def run() -> Iterator[Figure]:
    large = in_fresh_process(
        partial(run_trials, partial(attempt, replace(HARD, n=10_000)), 5, seed=FRESH_SEED)
    )
    silent = 0
    with ProcessPoolExecutor(2) as pool:
        cases = {"70/30, intercepts, flips": HARD, **CASES, **BEYOND}
        for number, (name, habits) in enumerate(cases.items()):
            count, needed = (100, 97) if habits is HARD else (20, 19 * (name in CASES))
            trial = partial(attempt, habits)
            runs = np.array(
                run_trials(trial, count, seed=FRESH_SEED + number, executor=pool)
            )
            errors = runs[:, 0]
            wrong = np.sum(np.isfinite(errors) & (errors > EPS))
            silent += wrong * (name not in BEYOND)
            within = np.sum(errors <= EPS)
            yield Figure(
                f"{name}: within ε, of {count}", within, at_least=needed or -np.inf
            )
            yield Figure(f"{name}: wrong and not refused", wrong)
            limits = (5000, 12, 5) if habits is HARD else (np.inf,) * 3
            medians = np.median(runs[:, 1:], axis=0)
            for what, value, limit in zip(
                ("queries", "rounds", "seconds"), medians, limits, strict=True
            ):
                yield Figure(f"{name}: median {what}", value, at_most=limit)
        for number, (name, habits) in enumerate(LIGHT.items(), len(cases)):
            trial = partial(attempt, habits)
            runs = run_trials(trial, 100, seed=FRESH_SEED + number, executor=pool)
            errors, costs, rounds, seconds = np.transpose(runs)
            yield Figure(f"{name}: within ε, of 100", np.sum(errors <= EPS))
            yield Figure(
                f"{name}: the wrong number of them", np.sum(errors == 2), at_most=2
            )
            yield Figure(f"{name}: refused", np.isinf(errors).sum())
            for what, values in {
                "queries": costs,
                "rounds": rounds,
                "seconds": seconds,
            }.items():
                yield Figure(f"{name}: median {what}", np.median(values))
    total = 100 + 20 * len(CASES)
    yield Figure(
        f"wrong and not refused, of {total} with targets", silent, at_most=total // 100
    )
    errors, costs, *_ = np.transpose(large.result)
    yield Figure("n = 10,000: within ε, of 5", np.sum(errors <= EPS), at_least=5)
    yield Figure("n = 10,000: median queries", np.median(costs))
    yield Figure("n = 10,000: seconds per run", large.seconds / 5)
    yield Figure("n = 10,000: peak MB", large.megabytes, at_most=2000)
