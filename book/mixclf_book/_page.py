"""The line to the web page, when a cell runs there. It needs no library."""

from collections.abc import Callable

tell: Callable[[str, str], None] | None = None
"""Sends the page a kind of message and its text. In Jupyter it is None."""


def somebody_is_watching() -> bool:
    """Say whether a person ran this cell in Jupyter, and not a script."""
    from IPython.core.getipython import get_ipython

    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if kernel else {}
    # A slider's message has no such field. Scripts set it to False.
    return bool(request) and request["content"].get("allow_stdin", True)
