"""The quizzes of Chapter 4b, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def identity_matrix() -> Widget:
    """Ask whether the identity matrix is a robust family."""
    return display.quiz(
        "Is the identity matrix a RUFF with α = ½?",
        {
            "Yes, for every t.": (
                "Each set is one row that no other set has. Its only flaw is "
                "that it needs n rows."
            ),
            "No, sets of size 1 cannot have a majority.": (
                "One row out of one is a majority."
            ),
            "Only for t = 1.": (
                "The sets are disjoint, so more of them cover no more."
            ),
        },
        answer="Yes, for every t.",
    )


def one_family_in_a_hundred() -> Widget:
    """Ask what the probabilistic method needs of a random family."""
    return display.quiz(
        "You prove that a random family with m rows fails to be a PUFF with "
        "probability at most 0.99. What follows?",
        {
            "Nothing, since 0.99 is nearly 1.": (
                "It is a poor recipe, but it is less than 1, and that matters."
            ),
            "There is a PUFF with m rows.": (
                "If there were none, a random family would fail with "
                "probability 1. That is all that the probabilistic method "
                "needs."
            ),
            "Most families with m rows are not PUFFs.": (
                "0.99 is only an upper bound. The true probability may be tiny."
            ),
        },
        answer="There is a PUFF with m rows.",
    )
