"""The caller's function, its labels, and the log of all that it has said."""

import itertools
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._limits import row_blocks
from .._types import FloatArray, IntArray
from ._sample import Sample
from ._tables import Units as Units  # which is where released pickles look for it
from ._tables import is_present

_WIDE = 2.5  # the spread from which a query is no standard Gaussian


class Replies(NamedTuple):
    """Every query that was answered, in its own units, and the label that it got."""

    inputs: Any  # a table, if the queries are
    labels: NDArray[Any]


class Box:
    """Keeps every reply, and shows the fit its ``n`` varying features in standardised units.

    Replies from an earlier run are read before any new query is asked. The first reply to
    each of the sample's trial rows is held back from the fit, to test it.
    """

    def __init__(
        self,
        predict: Callable[[Any], Any],
        sample: Sample,
        limit: int,
        batch_size: int | None,
        tell: Callable[[int], None],
    ) -> None:
        self.sample, self.units, self.limit = sample, sample.units, limit
        self.varying, self.n = self.units.varying, len(self.units.varying)
        self.signs: FloatArray = np.zeros(0)  # of the replies that the fit has read
        self.classes: list[Any] = []
        self.is_spent = False  # whether the limit has stopped a search
        self.is_thorough = True  # about twins, which a log that cannot grow need not be
        self._predict, self._batch_size, self._tell = predict, batch_size, tell
        self._inputs = np.empty(
            (limit, len(self.units.means))
        )  # unused rows take no memory
        self._labels: list[Any] = []
        self._fitted: list[int] = []  # places in the log
        self._held: list[int] = []
        self._spreads = np.ones(0)  # of each query in the log
        self._untried = {_key(row): row for row in sample.trial}
        self._design = np.zeros(0, dtype=np.int64), np.zeros((0, 1))

    def __len__(self) -> int:
        return len(self._labels)

    @property
    def replies(self) -> Replies:
        is_mixed = len(set(map(type, self._labels))) > 1
        labels = np.array(self._labels, dtype=object if is_mixed else None)
        return Replies(self.sample.written(self._inputs[: len(self)]), labels)

    @property
    def unread(self) -> int:
        return len(self._fitted) - len(self.signs)

    @property
    def is_wide(self) -> bool:
        """Whether the fit has read queries that were spread wider than the sample."""
        return (
            bool(np.mean(self._spreads[self._places] > 1) > 0.01)
            if len(self.signs)
            else False
        )

    @property
    def _places(self) -> list[int]:
        return self._fitted[: len(self.signs)]

    def keep(self, inputs: FloatArray, labels: Any, source: str) -> None:
        """Log a batch. A few stray labels are left out, so that the log can be resumed."""
        table = np.asarray(labels, dtype=object)
        if table.shape not in ((len(inputs),), (len(inputs), 1)):
            raise ValueError(
                f"{source} gave labels of shape {table.shape} for {len(inputs)} queries. There "
                f"must be one label for each row.{_hint(table)}"
            )
        known = {str(label): label for label in self.classes}  # a CSV file turns "1" into 1
        said = [x.item() if isinstance(x, np.generic) else x for x in table.ravel()]
        said = [known.get(str(x), x) for x in said]
        real = Counter(filter(is_present, said))
        new = [label for label, _ in real.most_common() if label not in self.classes]
        classes = [*self.classes, *new][:2]
        is_good = np.array([x in real and x in classes for x in said], dtype=bool)
        may_be_scores = 2 * is_good.sum() < len(said)  # which are worth keeping
        kept = is_good | may_be_scores
        self._log(inputs if kept.all() else inputs[kept], [*itertools.compress(said, kept)])
        if not is_good.all():
            left_out = "" if kept.all() else " Those rows were left out."
            raise ValueError(
                f"{source} gave {np.sum(~is_good)} labels such as {said[is_good.argmin()]!r}, "
                f"beside {classes}. There must be just two, and neither None nor NaN."
                f"{left_out}{_hint(table)}"
            )
        try:
            self.classes = sorted(classes)
        except TypeError:
            raise TypeError(
                f"the labels {classes} cannot be put in order. Use two numbers or two strings."
            ) from None

    def _log(self, inputs: FloatArray, labels: list[Any]) -> None:
        start, spreads = len(self), np.ones(len(inputs))
        for rows in row_blocks(*inputs.shape):
            squares = self.units.standardised(inputs[rows], self.varying) ** 2
            spreads[rows] = np.sqrt(squares.mean(axis=1))
        self._inputs[start : start + len(inputs)] = inputs
        self._spreads = np.append(
            self._spreads[:start], np.where(spreads > _WIDE, spreads, 1)
        )
        self._labels += labels
        for place, row in enumerate(inputs, start):
            is_trial = self._untried and self._untried.pop(_key(row), None) is not None
            (self._held if is_trial else self._fitted).append(place)

    def ask(self, inputs: FloatArray) -> None:
        step = self._batch_size or max(len(inputs), 1)
        for start in range(0, len(inputs), step):
            batch = inputs[start : start + step]
            # A copy, since predict may change it.
            self.keep(batch, self._predict(self.sample.written(batch.copy())), "predict")
            self._tell(len(batch))

    def start(self, is_thorough: bool) -> None:
        """Go back to the first reply, and ask about the real rows that the log lacks."""
        self.signs, self.is_thorough = np.zeros(0), is_thorough
        if not is_thorough:  # a log that cannot grow may need every reply that it has
            self._fitted = [*range(len(self))]
        self.ask(np.array([*self._untried.values()][: self.limit - len(self)]))

    def trial(self) -> tuple[FloatArray, FloatArray]:
        """Return the real rows that were held back, and the signs of their replies."""
        return self._inputs[self._held], self._signs(self._held)

    def read(self, most: int) -> int:
        """Take up to ``most`` more replies into ``signs``, and say how many there were."""
        fresh = min(most, self.unread)
        self.signs = self._signs(self._fitted[: len(self.signs) + fresh])
        return fresh

    def unread_signs(self) -> FloatArray:
        return self._signs(self._fitted[len(self.signs) :])

    def _signs(self, places: list[int]) -> FloatArray:
        return np.where([self._labels[i] == self.classes[-1] for i in places], 1.0, -1.0)

    def queries(self, numbers: IntArray) -> FloatArray:
        """Return some of the queries that the fit has read."""
        return self._inputs[np.array(self._places, dtype=int)[numbers]]

    def repeatable(self, numbers: IntArray) -> IntArray:
        """Leave out the queries that came from a log, and may not be asked of this box."""
        if not self.sample.is_valid:
            return numbers
        columns = map(np.isin, self.queries(numbers).T, self.sample.rows.T)
        return numbers[np.all([*columns], axis=0)]

    def design(self, features: IntArray) -> FloatArray:
        """Return a column of ones and some standardised features, for each reply read."""
        known, design = self._design
        if len(design) != len(self.signs) or not np.array_equal(known, features):
            chosen = self.units.standardised(
                self._inputs[: len(self)], self.varying[features]
            )
            design = np.insert(chosen[self._places], 0, 1, axis=1)
            self._design = features, design
        return design

    def correlate(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Sum every standardised feature over the replies read, once for each column.

        Also returns the standard deviation of each sum, if the weights are only noise.
        """
        if self.sample.is_valid:  # a rare level is nothing like a Gaussian
            features = self.design(np.arange(self.n))[:, 1:]
            features = features - features.mean(axis=0)
            usual = np.outer(np.sum(weights**2, axis=0), np.mean(features**2, axis=0))
            return weights.T @ features, np.sqrt(
                np.maximum(usual, weights.T**2 @ features**2)
            )
        placed = np.zeros((len(self), weights.shape[1]))
        placed[self._places] = weights
        sums = placed.T @ self._inputs[: len(self)]
        sums -= np.outer(weights.sum(axis=0), self.units.means)
        sizes = np.linalg.norm(placed * self._spreads[:, None], axis=0)
        sums = sums[:, self.varying] / self.units.deviations[self.varying]
        return sums, np.repeat(sizes[:, None], self.n, axis=1)


def _key(row: FloatArray) -> bytes:
    """Tell rows apart, whatever their last digits, which a CSV file may have lost."""
    fractions, exponents = np.frexp(row)
    return (fractions.astype(np.float32) + 0).tobytes() + exponents.tobytes()


def _hint(said: NDArray[Any]) -> str:
    are_chances = all(isinstance(x, float) and 0 <= x <= 1 for x in said.flat)
    if are_chances and any(0 < x < 1 for x in said.flat):
        return (
            " These look like probabilities. Pass model.predict and not predict_proba, or "
            "compare the probability with a threshold."
        )
    return ""
