"""The functions of earlier chapters: yours, if the marker has passed them.

    from mixclf_book.earlier import make_count, make_oracle

Each import looks again at what you have saved. So if you solve a blank in
another notebook, running the import once more is enough to bring it in.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from mixclf.practice import unless_yours

from . import functions

if TYPE_CHECKING:  # so that an editor can go to a function's definition
    from .functions import *  # noqa: F403


def __getattr__(name: str) -> Callable[..., Any]:
    """Return the reader's version of a function, or else the book's."""
    if name not in functions.__all__:
        raise AttributeError(f"no earlier chapter hands on {name!r}")
    function = getattr(functions, name)
    return unless_yours(function) if name in functions.BLANKS else function


def __dir__() -> list[str]:
    """List the functions, for an editor's completions."""
    return list(functions.__all__)
