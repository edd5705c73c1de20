"""scikit-learn models on real tables, behind the switches and checks that services have."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn import datasets
from sklearn.compose import make_column_transformer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

from mixclf import movielens


def cancer() -> tuple[pd.DataFrame, NDArray[Any]]:
    table, diagnoses = datasets.load_breast_cancer(return_X_y=True, as_frame=True)
    return table, diagnoses.to_numpy()


def diabetes() -> tuple[pd.DataFrame, NDArray[Any]]:
    """Whole numbers, fractions and a Boolean, with two measurements cut into named bands."""
    table, progress = datasets.load_diabetes(return_X_y=True, as_frame=True, scaled=False)
    table = table.astype({"age": int, "s1": int, "s6": int}).assign(sex=table.sex == 2)
    builds = ["slim", "average", "heavy", "obese"]
    table["bmi"] = pd.cut(table.bmi, [0, 21, 25, 30, 99], labels=builds).astype(str)
    table["bp"] = pd.qcut(table.bp, 5, labels=[*"abcde"])
    return table, (progress > progress.median()).to_numpy()


def digits() -> tuple[pd.DataFrame, NDArray[Any]]:
    """Which of 64 pixels are dark."""
    table, numbers = datasets.load_digits(return_X_y=True, as_frame=True)
    return (table >= 8).astype(int), (numbers >= 5).to_numpy()


@cache
def films() -> tuple[pd.DataFrame, NDArray[Any]]:
    """The genres of each film on MovieLens, and whether its mean rating is above the median."""
    data = movielens.load()
    means = data.ratings.groupby("movie").rating.mean()
    return data.genres.loc[means.index].astype(int), (means > means.median()).to_numpy()


def fitted(
    table: pd.DataFrame, labels: NDArray[Any], rng: np.random.Generator, codes: Any = ()
) -> Any:
    """Fit a pipeline to a random half of the rows, with text and ``codes`` as categories."""
    levels = [*table.select_dtypes(exclude=["number", "bool"]), *codes]
    prepare = make_column_transformer(
        (OneHotEncoder(handle_unknown="ignore"), levels), remainder=StandardScaler()
    )
    half = rng.permutation(len(table))[: len(table) // 2]
    model = make_pipeline(prepare, LogisticRegression(max_iter=1000))
    return model.fit(table.iloc[half], labels[half])


def plane(model: Any, like: pd.DataFrame) -> NDArray[Any]:
    """Return a pipeline's unit vector and intercept, in the standardised units of ``like``."""
    columns = []
    for _, column in like.items():
        if column.dtype.kind in "biuf":
            columns.append(column.astype(float))
        else:  # each level is measured against the commonest
            levels = sorted(set(column))
            commonest = max(levels, key=list(column).count)
            columns += [(column == level) * float(level != commonest) for level in levels]
    features = np.column_stack(columns)
    standard = (features - features.mean(axis=0)) / features.std(axis=0).clip(1e-12)
    design = np.column_stack([standard, np.ones(len(like))])
    solution = np.linalg.lstsq(design, model.decision_function(like))[0]
    return solution / np.linalg.norm(solution[:-1])


@dataclass
class Service:
    """Answers with a random one of its models. Given ``valid``, it raises on any other row."""

    models: list[Callable[[Any], Any]]
    weights: tuple[float, ...]
    rng: np.random.Generator
    flips: float = 0
    valid: pd.DataFrame | None = None

    def __call__(self, inputs: Any) -> NDArray[Any]:
        if self.valid is not None:
            check(inputs, self.valid)
        who = self.rng.choice(len(self.models), len(inputs), p=self.weights)
        said = np.array([model(inputs) for model in self.models], dtype=bool)
        return np.choose(who, said) ^ (self.rng.random(len(inputs)) < self.flips)

    def chance(self, inputs: Any) -> NDArray[Any]:
        return self.weights @ np.array(
            [model(inputs) for model in self.models], dtype=float
        )


def check(inputs: pd.DataFrame, valid: pd.DataFrame) -> None:
    if not inputs.dtypes.equals(valid.dtypes):
        raise TypeError(f"the columns have the types {inputs.dtypes}")
    for name, column in valid.items():
        if column.dtype.kind not in "iuf":
            is_valid = inputs[name].isin(column)
        else:
            is_valid = inputs[name].between(column.min(), column.max())
            is_valid &= (inputs[name] % 1 == 0) | (column % 1).any()
        if not is_valid.all():
            raise ValueError(f"{name} cannot be {inputs[name][~is_valid].iloc[0]}")
