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


def adversary_finds_nothing() -> Widget:
    """Ask what a failed attack on a family shows."""
    return display.quiz(
        "The adversary tries 100 pairs, and breaks none. What do you know?",
        {
            "The family is cover-free.": (
                "It tried 100 of a vast number of choices, and greedily."
            ),
            "The family is cover-free with probability 99%.": (
                "One bad choice spoils a family, and sampling would almost "
                "surely miss it."
            ),
            "Violations, if there are any, are not easy to find.": (
                "That is all. It is a good way to catch a family that is "
                "much too small."
            ),
        },
        answer="Violations, if there are any, are not easy to find.",
    )
