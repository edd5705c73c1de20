"""Trying a reader's function on some cases, and saying what went wrong."""

import copy
import hashlib
import inspect
import linecache
import sys
import traceback
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _keeping
from ._cases import Blank, Wanted, shown
from ._cutting import NotAlone

_NOTHING = "it returns nothing so far."
_YOUR_TURN = "Your turn: change this cell and run it, and your answer will be marked."

STARTERS: set[str] = set()
"""The fingerprints of exercises as they are handed out. The book's package adds its own."""


def fingerprint(cell: str) -> str:
    """Name the text of a cell, whatever an editor has done to the ends of its lines."""
    text = "\n".join(line.rstrip() for line in cell.strip().splitlines())
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def mark(answer: Callable[..., Any], cases: Sequence[tuple[Any, ...]] | Blank) -> None:
    """Try a function. The last line that is printed begins with "Right" or "Not yet".

    One of the book's exercises that nobody has changed yet gets "Your turn" instead.

    A case is the arguments, of which lists become arrays, and then the answer: a value, a
    `Wanted`, or a judge. A judge is given the result and the arguments, and returns what is
    wrong in words, or None.

    Examples
    --------
    >>> def double(x):
    ...     return x + 2
    >>> mark(double, [(2, 4), ([1, 2], [2, 4])])
    For x=[1, 2]:
    Not yet: wanted [2, 4], but got [3, 4].
    """
    if not callable(answer):
        raise TypeError(f"mark needs the function itself, not {shown(answer)}.")
    caller = sys._getframe(1)
    if fingerprint("".join(linecache.getlines(caller.f_code.co_filename))) in STARTERS:
        if isinstance(cases, Blank):
            _keeping.turn_down(answer, cases.name)
        print(_YOUR_TURN)
        return
    if not isinstance(cases, Blank):
        print(_first_fault(answer, cases) or _right(cases))
        return
    try:
        place = caller.f_code.co_filename, caller.f_lineno
        alone, source = _keeping.isolate(answer, cases, *place)
    except NotAlone as error:
        alone, fault = answer, f"Not yet: {error}"
    else:
        fault = _first_fault(alone, cases.cases)
    if fault:
        _keeping.turn_down(answer, cases.name)
    print(fault or f"{_right(cases.cases)} {_keeping.keep(answer, cases.name, source)}")


def _right(cases: Sequence[Any]) -> str:
    if not cases:
        raise ValueError("there are no cases to mark by.")
    return f"Right, in all {len(cases)} cases." if len(cases) > 1 else "Right."


def _first_fault(answer: Callable[..., Any], cases: Sequence[tuple[Any, ...]]) -> str:
    for number, (*given, wanted) in enumerate(cases):
        arguments = [np.array(x) if isinstance(x, list) else x for x in given]
        try:
            named = inspect.signature(answer).bind(*arguments).arguments
        except TypeError:
            return f"Not yet: the function must take {len(arguments)} arguments."
        fault = _fault(answer, arguments, wanted)
        if fault == _NOTHING and number == 0:  # no case is to blame
            return f"Not yet: {fault}"
        if fault:
            pairs = [f"{name}={shown(value)}" for name, value in named.items()]
            gap = ", " if len(", ".join(pairs)) <= 72 else ",\n    "
            return f"For {gap.join(pairs)}:\n" * bool(pairs) + f"Not yet: {fault}"
    return ""


def _fault(answer: Callable[..., Any], arguments: list[Any], wanted: Any) -> str | None:
    lent = copy.deepcopy(arguments)
    try:
        got = answer(*lent)
        for before, after in zip(arguments, lent, strict=True):
            if isinstance(before, np.ndarray) and not np.array_equal(before, after):
                return f"it changed its argument {shown(before)}. Work on a copy."
        if got is None:
            return _NOTHING
        if callable(wanted):
            return wanted(got, *lent)
        return (wanted if isinstance(wanted, Wanted) else Wanted(wanted)).fault(got)
    except Exception as error:
        code = getattr(inspect.unwrap(answer), "__code__", None)
        file = getattr(code, "co_filename", None)
        own = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
        place = f"line {own[-1].lineno}, `{own[-1].line}`," if own else "using its result"
        return f"{place} raised {type(error).__name__}: {' '.join(str(error).split())}"
