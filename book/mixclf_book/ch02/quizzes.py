"""The quizzes of Chapter 2, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def zero_or_positive() -> Widget:
    """Ask how to tell a positive entry from a zero."""
    return display.quiz(
        "Which query tells coordinate 1 (one positive entry) from coordinate "
        "0 (no entry)?",
        {
            "The query multiplied by 1000": (
                "Signs do not care about length. Both still get +1."
            ),
            "The negative of the query": (
                "A positive entry now gives −1, while zero stays zero and "
                "still gives +1. Chapter 4a turns this into Algorithm 1."
            ),
            "None, they cannot be told apart": (
                "The rule for zero is lopsided, and we can use that."
            ),
        },
        answer="The negative of the query",
    )


def same_vector_twice() -> Widget:
    """Ask for the error of an answer that repeats a vector."""
    return display.quiz(
        "An algorithm returns the first hidden vector perfectly, twice. What "
        "is its error on the running example?",
        {
            "Zero, since each estimate is a hidden vector": (
                "The pairing is one to one, so one copy must stand for the "
                "second vector."
            ),
            "Half the distance between the hidden vectors": (
                "The error takes the worst pair, not the average."
            ),
            "The whole distance between the hidden vectors": (
                "One copy is paired with the vector that was missed, and the "
                "worst pair counts."
            ),
        },
        answer="The whole distance between the hidden vectors",
    )
