"""What users pickled with a release still loads, and replies that were paid for are reused."""

import importlib
import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import mixclf
from mixclf._moved import MOVED
from tests.stored.results import ALIKE, LIKE, PLANES, VECTORS, service

PICKLE = Path(__file__).parent / "stored" / "results.v2.pickle"


@pytest.fixture
def stored():
    return pickle.loads(PICKLE.read_bytes())


def error_of(found):
    planes = np.column_stack([found.vectors, found.intercepts])
    return np.linalg.norm(planes - PLANES, axis=1).max()


def test_it_loads_in_a_program_that_has_not_imported_the_package(root):
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['array'].n_queries)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], input=PICKLE.read_bytes(), cwd=root
    )
    assert int(printed) == len(pickle.loads(PICKLE.read_bytes())["array"].replies.labels)


def test_a_result_prints_and_predicts_as_it_did(stored):
    assert isinstance(stored["array"], mixclf.BlackBoxRecovery)
    for kind, printed in zip(("array", "table"), stored["printed"], strict=True):
        assert str(stored[kind]).startswith(printed)
        assert stored[kind].coef_ == pytest.approx(PLANES[:, :3], abs=0.05)
    assert stored["table"].feature_names == ["a", "b", "c"]
    assert stored["table"].predict([[1, 0, 1], [-2, 0, -1]]).tolist() == ["yes", "no"]
    assert stored["array"].predict_proba(np.eye(3)) == pytest.approx(stored["chances"])
    shuffled = stored["table"].predict_proba(LIKE[["c", "a", "b"]])
    assert shuffled == pytest.approx(stored["table"].predict_proba(LIKE.to_numpy()))


@pytest.mark.parametrize(("kind", "like"), [("array", 3), ("table", LIKE)])
def test_a_finished_run_resumes_without_a_query(stored, kind, like):
    log = stored[kind].replies
    again = mixclf.recover_black_box(pytest.fail, like, 0.05, resume=log, max_queries=0)
    assert again.vectors == pytest.approx(stored[kind].vectors, abs=1e-6)


@pytest.mark.parametrize(("kind", "like"), [("array", 3), ("table", LIKE), ("stopped", 3)])
def test_a_run_goes_on_to_a_finer_eps_and_asks_nothing_twice(stored, kind, like):
    asked, old = [], stored[kind].replies
    answer = partial(service, rng=np.random.default_rng(5))

    def predict(inputs):
        asked.append(np.array(inputs))
        return answer(inputs)

    found = mixclf.recover_black_box(predict, like, 0.002, resume=old, rng=1)
    assert error_of(found) <= 0.002
    every = np.vstack([old.inputs, *asked])
    assert np.array_equal(found.replies.inputs, every)
    assert np.array_equal(found.replies.labels[: len(old.labels)], old.labels)
    assert len(np.unique(every, axis=0)) == found.n_queries


def test_the_result_of_every_method_loads_whole(stored):
    for found in stored["runs"]:
        truth = ALIKE if found.method == "pair" else VECTORS
        assert isinstance(found, mixclf.Recovery)
        assert mixclf.recovery_error(truth, found.vectors) <= found.eps
    two_stage, _, pair, adaptive, _ = stored["runs"]
    assert two_stage.plan.n_queries == two_stage.n_queries
    assert "or, if supports match" in str(pair.plan)
    assert np.array_equal(adaptive.adaptive.vectors(4), adaptive.vectors)
    assert [own.tolist() for own in stored["supports"].steps.supports] == [[0, 2], [2, 3]]


def test_a_pickled_function_or_class_is_todays(stored):
    assert stored["names"] == {name: getattr(mixclf, name) for name in stored["names"]}


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_the_old_name_of_a_module_is_the_module_itself(old, new):
    moved = importlib.import_module(f"mixclf.{old}")
    assert moved is importlib.import_module(f"mixclf.{new}")
    assert moved.__name__ == moved.__spec__.name == f"mixclf.{new}"
