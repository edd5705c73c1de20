"""The quizzes of Chapter 3, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def squaring_n() -> Widget:
    """Ask how the cost of the supports grows with n."""
    return display.quiz(
        "You square the number of coordinates, from a thousand to a million. "
        "The bound of Theorem 1 is multiplied by…",
        {
            "2": "That would be so for log n, but the bound has its square.",
            "4": "Squaring n doubles log n, and the bound has log n twice.",
            "1000": "That is the fate of asking coordinate by coordinate.",
        },
        answer="4",
    )


def fewer_queries_than_proven() -> Widget:
    """Ask what it means when a run beats an upper bound."""
    return display.quiz(
        "An experiment succeeds with a hundredth of the proven number of "
        "queries. What follows?",
        {
            "The theorem is wrong.": (
                "The theorem says that so many queries suffice, not that "
                "fewer fail."
            ),
            "The bound is loose for these mixtures.": (
                "An upper bound must cover the worst mixture and a tiny "
                "failure probability, and its proof gives away more on the "
                "way."
            ),
            "The experiment has a bug.": (
                "That is always worth checking, but nothing here contradicts "
                "the theorem."
            ),
        },
        answer="The bound is loose for these mixtures.",
    )
