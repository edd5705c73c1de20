"""Recovery outside the paper's model: any weights, intercepts, flips and noise (Chapter 12)."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _validate
from .._limits import MAX_STORED, check_stored
from .._types import Seed
from ..errors import RecoveryError
from ..methods._progress import progress_bar
from ._box import Box
from ._result import BlackBoxRecovery, result
from ._rounds import search
from ._sample import Sample

_MAX_QUERIES = 50_000
_COARSEST = 0.05  # or a curved boundary could pass for a straight one
_FINEST = 1e-6


def recover_black_box(
    predict: Callable[[Any], Any],
    like: Any,
    eps: float = 0.01,
    *,
    valid_inputs: bool = False,
    min_weight: float = 0.1,
    max_queries: int | None = None,
    batch_size: int | None = None,
    resume: tuple[Any, Any] | None = None,
    progress: bool = True,
    rng: Seed = None,
) -> BlackBoxRecovery:
    """Find the linear classifiers behind a function that answers with one or another of them.

    It is told neither their number nor their sparsity, and asks in about ten rounds.
    The result is tested on fresh replies, but has no proof.

    Parameters
    ----------
    predict : callable
        Takes a batch, one query per row, and returns a label for each. There are two labels
        of any type that has an order, and the later in sorted order is the + side. Unless
        ``valid_inputs`` is set, the queries are real numbers, spread like a Gaussian in each
        feature, and six times wider where a boundary seems to be far away.
    like : int, array or table
        The number of features, or a sample of real inputs. Its means and standard deviations
        define the standardised units, and a constant column stays constant. If it is a
        pandas, Polars or Arrow table, so are the queries. A gap is filled with another value
        of its column. **Up to 200 of its rows are sent to** ``predict``, to test the result.
        With ``valid_inputs``, any other row may be sent too.
    eps : float
        The largest acceptable error of each unit vector and of its intercept, from 10⁻⁶ up.
        Anything above 0.05 is taken as 0.05.
    valid_inputs : bool
        Whether every cell of a query is a value that its column has in ``like``, and of the
        same type. Cells of different rows are still mixed. A column of text or categories
        gets a feature for each level, and whole numbers are categories only if their type
        says so. Few values may determine the predictions, but not the coefficients nor even
        the number of classifiers. Then ``errors`` is above ``eps``, and the result says so.
    min_weight : float
        The weight of the lightest classifier to look for, from 0.01 to 0.5. A lighter one
        may be taken for flipped replies. If any reply is flipped, halving it costs about
        four times the queries.
    max_queries : int, optional
        The most replies to hold, resumed ones included. By default 50,000, or 200 million
        divided by the number of features if that is less.
    batch_size : int, optional
        The most rows in one call of ``predict``, and so the most that one failure can lose.
    resume : (inputs, labels), optional
        The ``replies`` of an earlier result or exception. None of them is asked again. With
        ``max_queries=0`` nothing at all is asked, so the fit is tested only on those real
        rows that the log has, and may be spared the closest look for twins.
    progress : bool
        Whether a run longer than two seconds shows a progress bar.
    rng : seed or numpy.random.Generator, optional
        Decides the queries.

    Returns
    -------
    BlackBoxRecovery

    Raises
    ------
    ValueError, TypeError
        If an argument is bad, or ``predict`` returns anything but two labels.
    RecoveryError
        If the box is no such mixture, clips or rounds its inputs, or treats real rows unlike
        the fit. Also if it has more than 6 classifiers or more than 100 features in use, or
        needs more than ``max_queries``.

    Notes
    -----
    Whatever ends a run, be it one of these, an exception in ``predict`` or Ctrl-C, carries
    all the replies so far in its attribute ``replies``.

    A hyperplane should pass within about 12 standard deviations of the mean. What the
    replies barely show can be missed without an error:

    - A classifier near ``min_weight``, if it has no large entry or is close to a heavy one.
    - Two that are within about ``3 * eps`` of each other, which count as one.
    - Two that are nearly opposite, which cancel and count as flipped replies.
    - A choice of classifier that depends on the input in an intricate way, as a hash does.
    - Anything that changes the reply to fewer than about 2% of real rows, and to no query.

    If ``flip_rate`` is higher than you expect, lower ``min_weight`` and resume.

    Examples
    --------
    >>> def predict(inputs):
    ...     return np.where(3 * inputs[:, 7] - 4 * inputs[:, 2] > 1, "yes", "no")
    >>> found = recover_black_box(predict, like=100, rng=0)
    >>> found.vectors[0, [2, 7]].round(1).tolist(), found.intercepts.round(1).tolist()
    ([-0.8, 0.6], [-0.2])

    >>> import pandas as pd
    >>> like = pd.DataFrame({"age": range(20, 80), "plan": ["basic", "basic", "gold"] * 20})
    >>> def approves(people):
    ...     return people["age"] + 15 * (people["plan"] == "gold") > 50
    >>> found = recover_black_box(approves, like, valid_inputs=True, rng=0)
    >>> found.feature_names
    ['age', 'plan=basic', 'plan=gold']
    >>> found.predict(pd.DataFrame({"age": [40, 40], "plan": ["basic", "gold"]})).tolist()
    [False, True]
    """
    if not callable(predict):
        raise TypeError(
            f"predict must be a function, not a {type(predict).__name__}. For a fitted model, "
            "pass model.predict."
        )
    eps = min(_validate.positive("eps", eps), _COARSEST)
    if eps < _FINEST:
        raise ValueError(f"eps = {eps} is too fine for this method. Use {_FINEST} or more.")
    if not 0.01 <= (min_weight := _validate.positive("min_weight", min_weight)) <= 0.5:
        raise ValueError(f"min_weight must be from 0.01 to 0.5, not {min_weight}.")
    if not isinstance(valid_inputs, bool | np.bool_):
        raise TypeError(f"valid_inputs must be True or False, not {valid_inputs!r}.")
    if batch_size is not None:
        batch_size = _validate.integer("batch_size", batch_size)
    sample, generator = Sample(like, valid_inputs), np.random.default_rng(rng)
    limit = _limit(max_queries, len(sample.units.means))
    inputs: Any = [] if resume is None else sample.resumed(resume)
    bar = progress_bar(progress)
    box = Box(predict, sample, max(limit, len(inputs)), batch_size, bar.update)
    if resume is not None:
        box.keep(inputs, resume[1], "resume")
    if box.unread:  # or the same seed would ask the first round again
        generator = np.random.default_rng([int(generator.integers(2**63)), box.unread])
    try:
        with bar:
            try:
                state, rounds = search(box, eps, min_weight, generator, is_thorough=True)
            except RecoveryError:
                if box.limit > len(inputs) or not box.is_spent:
                    raise
                # A log that cannot grow need not have real rows to spare, or rule out a twin.
                state, rounds = search(box, eps, min_weight, generator, is_thorough=False)
    except BaseException as error:
        vars(error)["replies"] = replies = box.replies
        with contextlib.suppress(AttributeError):  # a frozen exception takes no note
            error.add_note(
                f"The {len(replies.labels):,} replies so far are in this exception's .replies "
                "(at a prompt, sys.last_value.replies). Pass them as resume= to go on."
            )
        raise
    return result(state, box, eps, rounds)


def _limit(max_queries: int | None, n: int) -> int:
    check_stored("a short run's queries", 2000 * n, "Use fewer features.")
    if max_queries is None:
        return min(_MAX_QUERIES, MAX_STORED // n)
    limit = _validate.integer("max_queries", max_queries, 0)
    check_stored("the queries", limit * n, "Lower max_queries.")
    return limit
