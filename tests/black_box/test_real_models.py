"""What real services do, at small sizes. The benchmarks count how often each goes right."""

import itertools

import numpy as np
import pandas as pd
import pytest
from sklearn.ensemble import RandomForestClassifier

from benchmarks import real_models
from benchmarks.boxes import Habits, PlantedBox, worst_error
from benchmarks.services import Service, diabetes
from mixclf import RecoveryError, recover_black_box

SLOPES = np.array([1, -0.8, 0.6, 0.5, -0.3])
LIKE = np.random.default_rng(0).standard_normal((500, 5)).clip(-1.7, 1.7)


def refusal(predict, like, words, **options):
    with pytest.raises(RecoveryError, match=words) as caught:
        recover_black_box(predict, like, rng=1, **options)
    return len(caught.value.replies.labels)


def test_real_rows_are_asked_once_and_counted_and_kept():
    asked = []

    def predict(inputs):
        asked.extend(inputs.tolist())
        return inputs @ SLOPES > 0.3

    found = recover_black_box(predict, LIKE, batch_size=64, rng=1)
    assert found.replies.inputs.tolist() == asked and found.n_queries == len(asked)
    real = [row for row in asked if row in LIKE.tolist()]
    assert len(real) == len(np.unique(real, axis=0)) == 200
    assert found.agreement == np.mean(found.predict(real) == predict(np.array(real)))
    assert "of 200 fresh replies" in str(found)


@pytest.mark.parametrize("valid", [False, True])
def test_integer_codes_are_refused_and_the_advice_works(valid):
    service, table, _ = real_models.coded(np.random.default_rng(0))
    assert refusal(service, table, r"'bmi', 'bp'.*holds codes", valid_inputs=valid) < 8000
    typed = table.astype({"bmi": "category", "bp": "category"})
    found = recover_black_box(service, typed, valid_inputs=True, rng=1)
    assert (
        np.mean(np.abs(found.predict_proba(table)[:, 1] - service.chance(table)) < 0.1)
        > 0.98
    )


def test_a_model_of_codes_alone_is_not_called_constant():
    like = np.random.default_rng(0).integers(4, size=(300, 3))
    refusal(lambda x: x[:, 0] == 2, like, "real rows of like got both.*holds codes")


def test_a_log_is_tested_on_the_real_rows_that_it_has():
    def predict(inputs):
        return inputs @ SLOPES + np.isin(inputs[:, 0], LIKE[:, 0]) > 0

    with pytest.raises(RecoveryError, match="contradict") as caught:
        recover_black_box(predict, LIKE, rng=1)
    inputs, labels = caught.value.replies
    refusal(pytest.fail, LIKE, "contradict", resume=(inputs, labels), max_queries=0)
    rest = inputs[200:], labels[200:]
    found = recover_black_box(pytest.fail, LIKE, resume=rest, max_queries=0)
    assert np.isnan(found.agreement) and "not tested on fresh real rows" in str(found)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda x: x.clip(LIKE.min(), LIKE.max()), "seems to clip"),
        (lambda x: x.clip(0), "clip its inputs at zero"),
        (np.round, "round its inputs to multiples of 1"),
        (lambda x: np.column_stack([x[:, 0].round(), x[:, 1:]]), "round its inputs"),
    ],
    ids=["range", "zero", "whole", "one column"],
)
def test_a_distortion_is_named_early_and_the_advice_works(change, words):
    def predict(inputs):
        return change(inputs) @ SLOPES > 0.35

    assert refusal(predict, LIKE, words) < 4000
    like = change(LIKE)
    found = recover_black_box(predict, like, valid_inputs=True, rng=1)
    assert np.mean(found.predict(like) == predict(like)) > 0.98


def test_rounding_that_is_only_a_little_noise_is_put_up_with():
    found = recover_black_box(lambda x: x.round(1) @ SLOPES > 0.3, LIKE, 0.05, rng=1)
    assert np.mean(found.predict(LIKE) == (LIKE @ SLOPES > 0.3)) > 0.98


def test_a_forest_is_refused_for_always_giving_the_same_reply():
    table, labels = diabetes()
    table = table.select_dtypes("number")
    forest = RandomForestClassifier(20, random_state=0).fit(table, labels)
    assert refusal(forest.predict, table, "one model that is not linear") <= 12_000


@pytest.mark.parametrize("weights", [(1.0,), (0.7, 0.3)])
def test_a_boundary_far_from_the_mean_is_found(weights):
    box = PlantedBox(Habits(weights, n=10, k=4), np.random.default_rng(0))
    box.intercepts[-1] = -5
    found = recover_black_box(box, 10, 0.02, rng=1)
    assert box.error(found.vectors, found.intercepts) <= 0.02


def test_a_twin_among_flips_is_found():
    for seed in range(5):
        habits = Habits((0.8, 0.2), flips=0.05, n=5, k=2)
        box = PlantedBox(habits, np.random.default_rng(seed))
        box.vectors = np.pad(
            [[np.cos(a), np.sin(a)] for a in (0.6, 0.687)], [(0, 0), (0, 3)]
        )
        found = recover_black_box(box, 5, rng=box.rng)
        assert box.error(found.vectors, found.intercepts) <= 0.02


@pytest.mark.parametrize("ell", [1, 2])
def test_a_service_that_raises_on_invalid_rows_is_copied(ell):
    share, error, claim, cost = real_models.valid_attempt(
        diabetes, ell, np.random.default_rng(0)
    )
    assert share >= 0.98 and error <= max(claim, 0.01) and cost < 8000


@pytest.mark.parametrize("width", [3, 8])
def test_few_inputs_settle_the_predictions_and_the_result_disowns_its_coefficients(width):
    rng = np.random.default_rng(0)
    every = pd.DataFrame(itertools.product([False, True], repeat=width))
    planes = np.column_stack([rng.standard_normal((2, width)), [0.1, -0.1]])
    planes /= np.linalg.norm(planes[:, :-1], axis=1, keepdims=True)
    models = [lambda x, p=p: (2 * x.to_numpy() - 1) @ p[:-1] + p[-1] > 0 for p in planes]
    service = Service(models, (0.7, 0.3), rng, valid=every)
    found = recover_black_box(service, every, valid_inputs=True, rng=rng)
    assert (
        np.mean(np.abs(found.predict_proba(every)[:, 1] - service.chance(every)) < 0.1)
        > 0.98
    )
    assert 0.01 < worst_error(planes, found.vectors, found.intercepts) <= found.errors.max()
    assert "did not determine the coefficients" in str(found)


@pytest.mark.parametrize("shape", [(1,), (1, 2)])
def test_probabilities_in_place_of_labels_get_a_hint(shape):
    def predict(inputs):
        chance = 1 / (1 + np.exp(-inputs[:, 0]))
        return chance if len(shape) == 1 else np.column_stack([1 - chance, chance])

    with pytest.raises(ValueError, match="look like probabilities"):
        recover_black_box(predict, 4)


@pytest.mark.parametrize(("rows", "limit"), [(2000, 250), (400, 55)])
def test_a_level_that_decides_alone_has_no_known_coefficient(rows, limit):
    rng = np.random.default_rng(0)
    like = pd.DataFrame({"income": rng.normal(50, 10, rows), "vip": rng.random(rows) < 0.3})

    def predict(people):
        return people.income + 200 * people.vip > limit

    found = recover_black_box(predict, like, valid_inputs=True, rng=1)
    assert np.mean(found.predict(like) == predict(like)) > 0.98
    assert found.errors[0] > 0.3


def test_a_log_of_real_rows_is_fitted_whole_if_it_cannot_spare_any():
    log = np.random.default_rng(5).normal(size=(2000, 2))
    resume = log, log[:, 0] > log[:, 1]
    found = recover_black_box(pytest.fail, log, 0.05, resume=resume, max_queries=0)
    assert found.coef_[0] == pytest.approx([0.71, -0.71], abs=0.05)
