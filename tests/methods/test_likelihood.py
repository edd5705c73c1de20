import numpy as np
import pytest
from scipy.optimize import approx_fprime

import mixclf
from mixclf.methods import _logistic, likelihood


def recover(oracle, k=5, eps=0.05, **options):
    return mixclf.recover(oracle, k, eps, "likelihood", rng=2, **options)


@pytest.mark.parametrize(
    ("n", "ell", "supports", "levels"),
    [
        (1000, 2, "separable", None),
        (1000, 2, "identical", 3),
        (300, 3, "nested", None),
        (300, 1, "separable", 1),
        (6, 2, "separable", None),
    ],
)
def test_any_supports_are_recovered_and_every_reply_is_counted(
    n, ell, supports, levels, witness
):
    for seed in range(3):
        truth = mixclf.random_mixture(n, 5, ell, supports=supports, levels=levels, rng=seed)
        found = recover(oracle := witness(truth, seed))
        assert mixclf.recovery_error(truth, found.vectors) <= 0.05
        assert found.n_queries == oracle.replies
        assert all(len(support) <= 5 for support in found.supports)


@pytest.mark.parametrize(("n", "entry"), [(50, 0.7), (50, 0.06), (30_000, 0.06)])
def test_a_coordinate_that_round_one_misses_shows_in_round_two(monkeypatch, n, entry):
    truth = np.pad([[entry, 0.6, -0.4, 0, 0], [0, 0, 1, 1, -1]], [(0, 0), (0, n - 5)])
    monkeypatch.setattr(likelihood, "_shortlist", lambda *arguments: np.arange(1, 5))
    found = recover(mixclf.MixtureOracle(truth, rng=1), 3, 0.02)
    assert found.vectors[:, 0].any()
    assert mixclf.recovery_error(truth, found.vectors) <= max(0.02, found.error_bound)


def test_a_vector_that_is_there_twice_is_found_twice():
    twins = mixclf.random_mixture(50, 3, 1, rng=0)[[0, 0]]
    found = recover(mixclf.MixtureOracle(twins, rng=1), 3, 0.02)
    assert mixclf.recovery_error(twins, found.vectors) <= 0.02


def test_an_opposite_pair_beside_a_third_vector_is_never_made_up():
    vectors = np.pad([[1, 1, 0, 0], [-1, -1, 0, 0], [0, 0, 1, 1]], [(0, 0), (0, 6)])
    for seed in range(3):
        with pytest.raises(mixclf.RecoveryError, match="like coin tosses"):
            recover(mixclf.MixtureOracle(vectors, rng=seed), 2)


def test_it_asks_twice_and_each_query_once():
    calls = []

    class Recorder(mixclf.MixtureOracle):
        def negatives(self, queries, repeats):
            calls.append(repeats)
            return super().negatives(queries, repeats)

    recover(Recorder(mixclf.random_mixture(200, 5, 2, rng=0), rng=1))
    assert calls == [1, 1]


@pytest.mark.parametrize(
    ("rows", "signs", "told", "k"),
    [
        ([0, 1, 2], 1, 2, 8),
        ([0, 1], 1, 3, 5),
        ([0, 0, 0, 1], 1, 2, 5),
        ([0, 0], [[1], [-1]], 2, 5),
        ([0, 0, 1], [[1], [-1], [1]], 3, 5),
        ([0, 1], 1, 2, 2),
    ],
    ids=[
        "more vectors",
        "fewer",
        "unequal weights",
        "opposite",
        "and a third",
        "k too small",
    ],
)
def test_replies_that_contradict_the_model_are_refused(rows, signs, told, k):
    vectors = mixclf.random_mixture(200, 5, 3, levels=2, rng=0)[rows] * signs
    liar = mixclf.CallableOracle(lambda v: 1, 200, told)
    liar.negatives = mixclf.MixtureOracle(vectors, rng=1).negatives
    with pytest.raises(mixclf.RecoveryError, match="Check k and n_components"):
        recover(liar, k)


@pytest.mark.parametrize(("reply", "words"), [(1, "every vector zero"), (-1, "black_box")])
def test_a_constant_is_refused(reply, words):
    with pytest.raises(mixclf.RecoveryError, match=words):
        recover(mixclf.CallableOracle(lambda v: reply, 200, 2))


def test_a_bad_order_is_refused_before_the_first_query(witness):
    oracle = witness(mixclf.random_mixture(1000, 5, 2, rng=0))
    with pytest.raises(
        ValueError, match=r"needs [\d,]+ queries, more than max_queries = 0"
    ):
        recover(oracle, max_queries=0)
    with pytest.raises(ValueError, match="size limit"):
        recover(oracle, eps=1e-300)
    with pytest.raises(TypeError, match=r"'batch_size' is not a size.*takes none"):
        recover(oracle, batch_size=3)
    with pytest.raises(ValueError, match="no plan"):
        mixclf.plan_recovery(1000, 5, 2, 0.1, "likelihood")
    assert oracle.replies == 0


def test_the_fit_ends_where_the_posterior_is_flat():
    rng = np.random.default_rng(0)
    inputs, slopes = rng.standard_normal((3000, 3)), np.array([[3, 0, -2], [0, 2, 2.0]])

    def chance(slopes, shares):
        return (1 - sum(shares)) / 2 + 1 / (1 + np.exp(-inputs @ slopes.T)) @ shares

    replies = np.where(rng.random(3000) < chance(slopes, [0.6, 0.3]), 1.0, -1.0)

    def height(flat):
        p, shares = chance(flat[:6].reshape(2, 3), flat[6:]), [*flat[6:], 1 - sum(flat[6:])]
        prior = np.log(shares).sum() / 2 - flat[:6] @ flat[:6] / 50
        return np.log(np.where(replies > 0, p, 1 - p)).sum() + prior

    start = _logistic.Mixture(slopes / 3, slopes < 9, np.full(2, 5.0), np.full(2, 0.3))
    fit = _logistic.climb(start, inputs, replies, shares=True)
    before, after = (
        np.abs(approx_fprime([*f.slopes.ravel(), *f.shares], height, 1e-6)).max()
        for f in (start, fit)
    )
    assert after < before / 100
