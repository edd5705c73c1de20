"""`recover_black_box` on fitted models and real tables, on seeds that it was not tuned on."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier

import mixclf
from mixclf.experiments import run_trials

from .boxes import worst_error
from .measuring import FRESH_SEED, Figure
from .services import Service, cancer, diabetes, digits, films, fitted, plane

EPS = 0.01
WEIGHTS = {1: (1.0,), 2: (0.7, 0.3)}
Case = tuple[Callable[[Any], Any], Any, Any]  # predict, like, and the planes if it has any


def linear(planes: Any, table: Any, service: Callable[[list[Any]], Service]) -> Case:
    def says(plane: Any, inputs: Any) -> Any:
        return ((inputs - table.mean()) / table.std(ddof=0)) @ plane[:-1] + plane[-1] > 0

    return service([partial(says, plane) for plane in planes]), table, np.array(planes)


def twin(rng: Generator) -> Case:
    """A fitted model and one that is 5° from it, at 80/20 with 5% flips."""
    table, labels = cancer()
    old = plane(fitted(table, labels, rng), table)
    aside = np.append(rng.standard_normal(len(old) - 1), 0)
    aside[:-1] -= aside @ old * old[:-1]
    new = old + np.tan(np.radians(5)) * aside / np.linalg.norm(aside)
    new /= np.linalg.norm(new[:-1])
    return linear(
        [old, new], table, partial(Service, weights=(0.8, 0.2), rng=rng, flips=0.05)
    )


def rare(rng: Generator) -> Case:
    """One model that flags a tenth of the rows."""
    table, labels = cancer()
    flag = plane(fitted(table, 1 - labels, rng), table)
    flag[-1] = -np.quantile(((table - table.mean()) / table.std(ddof=0)) @ flag[:-1], 0.9)
    return linear([flag], table, partial(Service, weights=(1.0,), rng=rng))


def one_or_two(table: Any, labels: Any, rng: Generator, codes: Any = ()) -> Service:
    weights = WEIGHTS[int(rng.integers(1, 3))]
    return Service(
        [fitted(table, labels, rng, codes).predict for _ in weights], weights, rng
    )


def coded(rng: Generator) -> Case:
    """Two categories that are stored as integers, and a pipeline that ignores other values."""
    table, labels = diabetes()
    table = table.assign(**{name: table[name].factorize()[0] for name in ("bmi", "bp")})
    return one_or_two(table, labels, rng, ["bmi", "bp"]), table, None


def clipping(rng: Generator) -> Case:
    table, labels = cancer()
    service, (low, high) = one_or_two(table, labels, rng), table.quantile([0, 1]).to_numpy()
    limits = [(low, high), (0, np.inf), table.quantile([0.02, 0.98]).to_numpy()]
    return partial(changed, service, np.clip, limits[rng.integers(3)]), table, None


def rounding(rng: Generator) -> Case:
    table, labels = cancer()
    service = one_or_two(table, labels, rng)
    return partial(changed, service, np.round, [rng.integers(3)]), table, None


def changed(service: Service, change: Any, arguments: Any, inputs: Any) -> Any:
    return service(
        type(inputs)(change(inputs.to_numpy(), *arguments), columns=inputs.columns)
    )


def not_linear(kind: Callable[..., Any], rng: Generator) -> Case:
    table, labels = cancer()
    model = make_pipeline(StandardScaler(), kind(random_state=int(rng.integers(2**32))))
    return model.fit(table, labels).predict, table, None


# Each with the words that name its cause, its runs, and the most that a refusal may cost.
CASES = {
    "a twin": (twin, None, 40, 0),
    "a rare class": (rare, None, 40, 0),
    "integer codes": (coded, "holds codes", 40, 8000),
    "clipping": (clipping, "seems to clip", 40, 8000),
    "rounding": (rounding, "seems to round", 40, 8000),
    "a tree": (partial(not_linear, DecisionTreeClassifier), "a tree", 10, 12_000),
    "a network": (
        partial(not_linear, partial(MLPClassifier, max_iter=1000)),
        "a tree",
        10,
        12_000,
    ),
}


def attempt(name: str, rng: Generator) -> tuple[bool, bool, int]:
    """Say whether the run ended as it should, whether it was silently wrong, and its cost."""
    make, cause, _, most = CASES[name]
    predict, like, planes = make(rng)
    try:
        found = mixclf.recover_black_box(predict, like, EPS, progress=False, rng=rng)
    except mixclf.RecoveryError as error:
        cost = len(vars(error)["replies"].labels)
        return cost <= most and cause in str(error), False, cost
    is_right = (
        planes is not None and worst_error(planes, found.vectors, found.intercepts) <= EPS
    )
    return is_right, not is_right, found.n_queries


def valid_attempt(load: Callable[[], Any], ell: int, rng: Generator) -> tuple[float, ...]:
    """Return the share of held-out rows that is right, the error, its estimate, the cost."""
    table, labels = load()
    models = [fitted(table, labels, rng) for _ in range(ell)]
    like = table.sample(frac=0.5, random_state=rng)
    service = Service([model.predict for model in models], WEIGHTS[ell], rng, valid=like)
    try:
        found = mixclf.recover_black_box(
            service, like, EPS, valid_inputs=True, progress=False, rng=rng
        )
    except mixclf.RecoveryError as error:
        return np.nan, np.nan, np.nan, len(vars(error)["replies"].labels)
    held = table.drop(like.index)
    share = np.mean(np.abs(found.predict_proba(held)[:, 1] - service.chance(held)) <= 0.1)
    planes = np.array([plane(model, like) for model in models])
    error = worst_error(planes, found.vectors, found.intercepts)
    return share, error, found.errors.max(), found.n_queries


def valid_figures(pool: Executor) -> Iterator[Figure]:
    tables = {cancer: 20, diabetes: 20, films: 20, digits: 6}  # the last has no target
    for number, (load, count) in enumerate(tables.items()):
        for ell in WEIGHTS:
            trial, seed = partial(valid_attempt, load, ell), FRESH_SEED + 2 * number + ell
            runs = run_trials(trial, count, seed=seed, executor=pool)
            shares, errors, claims, costs = np.transpose(runs)
            name, needed, most = f"{load.__name__}, {ell}:", 18, 8000
            if load is digits:
                needed, most = -np.inf, np.inf
            good = np.sum(shares >= 0.98)
            yield Figure(f"{name} right on 98% of rows, of {count}", good, at_least=needed)
            silent = np.sum((shares < 0.98) & (claims <= EPS))
            yield Figure(f"{name} short of that without saying so", silent, at_most=0)
            yield Figure(f"{name} lowest share of rows", np.nanmin(shares))
            yield Figure(f"{name} claims ε", np.sum(claims <= EPS))
            yield Figure(
                f"{name} claims ε, and is off by more",
                np.sum((claims <= EPS) & (errors > EPS)),
            )
            yield Figure(f"{name} error above its estimate", np.sum(errors > claims))
            yield Figure(f"{name} median queries", np.median(costs), at_most=most)


def run() -> Iterator[Figure]:
    with ProcessPoolExecutor(2) as pool:
        for number, (name, (_, cause, count, _)) in enumerate(CASES.items()):
            trial = partial(attempt, name)
            # The margin on a twin's error was tuned on FRESH_SEED itself.
            seed = FRESH_SEED + number if number else 2 * FRESH_SEED
            runs = run_trials(trial, count, seed=seed, executor=pool)
            good, silent, costs = np.transpose(runs)
            what = "refused in time, with the cause" if cause else "right"
            needed = count - count // (40 if cause else 20)
            yield Figure(f"{name}: {what}, of {count}", good.sum(), at_least=needed)
            yield Figure(
                f"{name}: wrong and not refused", silent.sum(), at_most=count // 40
            )
            yield Figure(f"{name}: median queries", np.median(costs))
            yield Figure(f"{name}: most queries", costs.max())
        yield from valid_figures(pool)
