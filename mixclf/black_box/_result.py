"""What `recover_black_box` returns."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import FloatArray
from ._bands import State, reported_errors
from ._box import Box, Replies
from ._structure import Model
from ._tables import Units


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class BlackBoxRecovery:
    """The result of `recover_black_box`, which prints as a table.

    Classifier ``j`` gives the later label when ``vectors[j] @ z + intercepts[j]`` is
    positive, where ``z`` is the input in standardised units. For the input's own units, use
    `coef_` and `intercept_`.

    Attributes
    ----------
    vectors : array of shape (n_components, n)
        Unit rows, the heaviest first. An entry much smaller than ``eps`` may have been left
        out, or may be spurious.
    intercepts, weights : arrays of shape (n_components,)
        The weights are the shares of the replies that each classifier gives, and sum to 1.
    flip_rate : float
        The share of replies that are turned into the other label. A classifier that was
        too light to find adds half of its weight to this.
    errors : array of shape (n_components,)
        For each classifier, an upper estimate of the error of its vector and its intercept.
        It is above ``eps`` if valid inputs do not determine them that well.
    agreement : float
        The share of up to 200 real rows whose reply `predict` got right, though the fit had
        not seen it. Two classifiers, or flips, keep it below 1. NaN if there were none.
    classes : tuple
        The two labels, in order.
    n_queries, n_rounds : int
        The replies behind the result and the rounds in which they came, resumed ones included.
    replies : (inputs, labels)
        All of them, in their own units. Pass them as ``resume`` to go on to a finer ``eps``.
    """

    vectors: FloatArray
    intercepts: FloatArray
    weights: FloatArray
    flip_rate: float
    errors: FloatArray
    classes: tuple[Any, Any]
    n_queries: int
    n_rounds: int
    replies: Replies
    _model: Model
    _units: Units
    agreement: float = math.nan
    _notes: tuple[str, ...] = ()

    @property
    def coef_(self) -> FloatArray:
        """One row for each classifier, and one column for each of `feature_names`.

        Classifier ``j`` gives the later label when ``coef_[j] @ x + intercept_[j]`` is
        positive, where ``x`` is in the input's own units. A row is known only up to a
        positive factor. In a column of categories, the commonest level has 0.
        """
        deviations = self._units.deviations
        return self.vectors / np.where(deviations > 0, deviations, 1)

    @property
    def intercept_(self) -> FloatArray:
        """The intercepts that go with `coef_`."""
        return self.intercepts - self.coef_ @ self._units.means

    @property
    def feature_names(self) -> list[str]:
        """The names of the columns of `coef_` and ``vectors``, as "age" or "colour=red"."""
        return self._units.names

    def predict_proba(self, X: Any) -> FloatArray:
        """Return the chance of each of ``classes``, for inputs in their own units."""
        inputs = self._model.design(self._units, self._units.read("X", X))
        chance = self._model.fit.chance(inputs)
        return np.column_stack([1 - chance, chance])

    def predict(self, X: Any) -> NDArray[Any]:
        """Return the likelier label for each input."""
        return np.array(self.classes)[self.predict_proba(X).argmax(axis=1)]

    def __repr__(self) -> str:
        rows = {"weight": self.weights, "intercept": self.intercepts}
        table = [(name, [f"{value:.3f}" for value in row]) for name, row in rows.items()]
        for name, row in zip(self.feature_names, self.vectors.T, strict=True):
            if row.any():
                table.append(
                    (" ".join(name.split()), [f"{x:.3f}" if x else "·" for x in row])
                )
        width = max(len(name) for name, _ in table)
        head = (
            f"{self.n_queries:,} replies in {self.n_rounds} rounds, {self.flip_rate:.1%} of "
            f"them flipped. + means {self.classes[1]!r}."
        )
        lines = [
            name.ljust(width) + "".join(x.rjust(9) for x in row) for name, row in table
        ]
        units = "These are in standardised units. coef_ and intercept_ are in your own."
        return "\n".join([head, *lines, units, *self._notes])


def result(state: State, box: Box, eps: float, rounds: int) -> BlackBoxRecovery:
    model, shares = state.model, state.model.fit.shares
    order = np.argsort(-shares)
    planes, errors = model.planes(box.n)[order], reported_errors(state, box)[order]
    vectors = np.zeros((len(planes), len(box.units.means)))
    vectors[:, box.varying] = planes[:, 1:]
    (rows, signs), agreement, notes = box.trial(), math.nan, []
    if len(rows) and box.is_thorough:
        chance = model.fit.chance(model.design(box.units, rows))
        agreement = float(np.mean((chance > 0.5) == (signs > 0)))
        notes.append(
            f"It predicted {agreement:.1%} of {len(rows)} fresh replies to real rows, and "
            f"expected {np.maximum(chance, 1 - chance).mean():.1%}."
        )
    elif len(box.sample.rows):
        notes.append("It was not tested on fresh real rows, since no query was left.")
    if errors.max() > eps:
        notes.append(
            "Valid inputs did not determine the coefficients: they may be off by "
            + (f"{errors.max():.2g}." if errors.max() < 1 else "any amount.")
        )
    return BlackBoxRecovery(
        vectors=vectors,
        intercepts=planes[:, 0],
        weights=shares[order] / shares.sum(),
        flip_rate=float(1 - shares.sum()) / 2,
        errors=errors,
        classes=(box.classes[0], box.classes[1]),
        n_queries=len(box),
        n_rounds=rounds,
        replies=box.replies,
        agreement=agreement,
        _model=model,
        _units=box.units,
        _notes=tuple(notes),
    )
