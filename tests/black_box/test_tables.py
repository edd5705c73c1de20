"""Tables go in, the same kind comes out, and the result speaks the caller's units."""

import io
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from mixclf import recover_black_box

rng = np.random.default_rng(0)
PEOPLE = pd.DataFrame(
    {
        "age": rng.integers(20, 70, 300).astype("int16"),
        "income": rng.normal(5e4, 1e4, 300).astype("float32"),
        "member": rng.random(300) < 0.3,
        "colour": rng.choice(["red", "green", "blue"], 300, p=[0.2, 0.5, 0.3]),
        "zone": pd.Categorical(rng.choice([7, 3, 5], 300)),
    }
)
NUMBERS = PEOPLE[["age", "income"]]
KINDS = {
    "pandas": lambda table: table,
    "nullable": pd.DataFrame.convert_dtypes,
    "polars": lambda table: pl.from_pandas(table).with_columns(
        pl.col("^zone$").cast(pl.Int8).cast(pl.String).cast(pl.Categorical)
    ),
    "arrow": pa.Table.from_pandas,
}


def as_pandas(table):
    return table if isinstance(table, pd.DataFrame) else table.to_pandas()


def types_of(table):
    return dict(table.dtypes) if isinstance(table, pd.DataFrame) else table.schema


def score(table):
    people = as_pandas(table)
    total = people.income.astype(float) / 1000 - people.age.astype(float) - 5
    if "colour" in people:
        total += 8 * people.member.astype(float) + 12 * (people.colour == "red").astype(
            float
        )
        total -= 6 * (people.zone.astype(int) == 5)
    return total.to_numpy()


def rule(table):
    return np.where(score(table) > 0, "yes", "no")


@pytest.mark.parametrize("kind", KINDS)
def test_any_kind_of_table_gives_coefficients_in_its_own_units(kind):
    like = KINDS[kind](NUMBERS)

    def predict(table):
        assert type(table) is type(like)
        return {"polars": pl.Series, "arrow": pa.array}.get(kind, list)(rule(table))

    found = recover_black_box(predict, like, rng=1)
    assert found.feature_names == ["age", "income"]
    scale = -found.coef_[0, 0]
    assert found.coef_[0] / scale == pytest.approx([-1, 0.001], rel=0.02)
    assert found.intercept_[0] / scale == pytest.approx(-5, abs=1)
    by_hand = NUMBERS.to_numpy() @ found.coef_[0] + found.intercept_[0] > 0
    assert np.mean(by_hand == (rule(like) == "yes")) > 0.98
    assert np.mean(found.predict(like) == rule(like)) > 0.98
    assert "standardised units" in str(found) and type(found.replies.inputs) is type(like)


@pytest.mark.parametrize("kind", KINDS)
def test_valid_queries_have_the_types_and_the_values_of_like(kind):
    like = KINDS[kind](PEOPLE)

    def predict(table):
        assert type(table) is type(like) and types_of(table) == types_of(like)
        for name, column in as_pandas(table).items():
            assert column.isin(as_pandas(like)[name]).all()
        return rule(table)

    found = recover_black_box(predict, like, valid_inputs=True, rng=1)
    slopes = dict(
        zip(found.feature_names, found.coef_[0] / -found.coef_[0, 0], strict=True)
    )
    assert list(slopes)[:6] == [
        *NUMBERS,
        "member",
        "colour=blue",
        "colour=green",
        "colour=red",
    ]
    assert slopes["member"] == pytest.approx(8, abs=0.5) and slopes["colour=green"] == 0
    assert slopes["colour=red"] == pytest.approx(12, abs=0.5)
    assert slopes["zone=5"] - slopes["zone=7"] == pytest.approx(-6, abs=0.5)
    saved = pickle.loads(pickle.dumps(found))
    assert np.mean(saved.predict(like) == rule(like)) > 0.98
    again = recover_black_box(pytest.fail, like, valid_inputs=True, resume=saved.replies)
    assert again.vectors == pytest.approx(found.vectors)


@pytest.mark.parametrize(
    "like",
    [
        NUMBERS.to_numpy(int),
        sparse.csr_array(NUMBERS.to_numpy(int)),
        PEOPLE[["age", "income", "colour"]].to_numpy(),
    ],
    ids=["integers", "sparse", "objects"],
)
def test_an_array_keeps_its_type_too(like):
    def predict(inputs):
        assert type(inputs) is type(like) and inputs.dtype == like.dtype
        rows = inputs.toarray() if sparse.issparse(inputs) else inputs
        return rows[:, 1] > 1000 * rows[:, 0]

    found = recover_black_box(predict, like, valid_inputs=True, rng=1)
    assert np.mean(found.predict(like) == predict(like)) > 0.98


@pytest.mark.parametrize("kind", KINDS)
def test_a_gap_in_like_does_not_stop_a_run_or_reach_the_box(kind):
    holes = np.random.default_rng(1).random(PEOPLE.shape) < 0.1
    like = KINDS[kind](PEOPLE.astype({"member": "boolean"}).mask(holes))

    def predict(table):
        assert as_pandas(table).notna().all(axis=None) and types_of(table) == types_of(like)
        return rule(table)

    found = recover_black_box(predict, like, valid_inputs=True, rng=1)
    assert np.mean(found.predict(PEOPLE) == rule(PEOPLE)) > 0.98
    found = recover_black_box(rule, KINDS[kind](NUMBERS.mask(holes[:, :2])), rng=1)
    assert np.mean(found.predict(NUMBERS) == rule(NUMBERS)) > 0.98


@pytest.mark.parametrize("valid", [False, True])
def test_a_log_that_went_through_a_csv_file_resumes_without_a_query(valid):
    like = PEOPLE if valid else NUMBERS
    found = recover_black_box(rule, like, valid_inputs=valid, rng=1)
    text = found.replies.inputs.assign(said=found.replies.labels).to_csv()
    log = pd.read_csv(io.StringIO(text))
    again = recover_black_box(pytest.fail, like, valid_inputs=valid, resume=(log, log.said))
    assert again.vectors == pytest.approx(found.vectors, abs=0.01)
    assert again.agreement == pytest.approx(found.agreement, abs=0.011)


def test_predict_refuses_what_it_knows_nothing_of():
    found = recover_black_box(rule, PEOPLE, valid_inputs=True, rng=1)
    for table, words in (
        (PEOPLE.assign(colour="mauve"), "'colour' of X has 'mauve'"),
        (PEOPLE.assign(colour=None), "NaN or infinity in row 0, column 3"),
        (PEOPLE.assign(age="old"), "'age' of X must hold numbers"),
        (PEOPLE.to_numpy()[:, :4], "4 columns, not 5"),
    ):
        with pytest.raises((ValueError, TypeError), match=words):
            found.predict(table)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"like": 4}, "must be a sample"),
        ({"valid_inputs": "no"}, "True or False"),
        ({"like": PEOPLE.assign(day=pd.Timestamp(0))}, "'day' of like holds dates"),
        ({"like": PEOPLE.assign(price=Decimal("1.5"))}, "'price' of like holds dates"),
        ({"like": PEOPLE[:2].assign(key=pd.array([None, 2**60 + 1]))}, "too large"),
        ({"like": PEOPLE.assign(note=None)}, "'note' of like is empty"),
        ({"like": pl.from_pandas(PEOPLE).lazy()}, "collect"),
        ({"like": PEOPLE.assign(key=2**60 + np.arange(300))}, "too large"),
        ({"resume": (PEOPLE.assign(age=30.5), rule(PEOPLE))}, "not of valid inputs"),
    ],
)
def test_a_bad_table_is_refused_before_anything_is_asked(options, words):
    with pytest.raises((ValueError, TypeError), match=words):
        recover_black_box(pytest.fail, **{"like": PEOPLE, "valid_inputs": True, **options})


def test_names_that_repeat_do_not_matter_after_a_fit_to_an_array():
    found = recover_black_box(lambda x: x[:, 0] > x[:, 1], 2, rng=1)
    assert found.predict(pd.DataFrame([[2, 1]], columns=["a", "a"])).tolist() == [True]


def test_an_invalid_query_in_a_log_is_not_asked_again():
    rng = np.random.default_rng(0)
    like, log = rng.exponential(size=(300, 2)), rng.normal(1, 1, size=(700, 2))

    def predict(inputs, is_strict=True):
        assert np.isin(inputs, like).all() or not is_strict
        return (inputs[:, 0] - inputs[:, 1] > 0.3) ^ (rng.random(len(inputs)) < 0.05)

    resume = log, predict(log, is_strict=False)
    found = recover_black_box(predict, like, valid_inputs=True, resume=resume, rng=1)
    assert found.n_queries > 1000
