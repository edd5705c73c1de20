"""The quizzes of Chapter 9a, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def too_few_rows() -> Widget:
    """Ask which mistakes too small a family makes."""
    return display.quiz(
        "With too few rows, which kind of mistake does Algorithm 3 make?",
        {
            "It misses coordinates that are used.": (
                "A used coordinate makes all of its rows non-zero, unless "
                "entries cancel, which Gaussian entries do not."
            ),
            "It finds users that are not there.": (
                "Shared rows can only raise a count, so the mistakes all go "
                "one way."
            ),
            "Both, about equally.": (
                "Look at the opening figure again: no true stem is missing."
            ),
        },
        answer="It finds users that are not there.",
    )


def choice_of_method() -> Widget:
    """Ask which method suits 2,000 features."""
    return display.quiz(
        "You have 2,000 features and may ask in two rounds. Which method "
        "would you use for the supports?",
        {
            "The paper's, since it is logarithmic in n.": (
                "Its constants are too large for that to pay at this size."
            ),
            "Coordinate by coordinate.": (
                "A sound choice, and hard to get wrong. But one option is "
                "cheaper and just as certain."
            ),
            "Kautz–Singleton, and then the pairs.": (
                "It has fewer rows than there are coordinates, cannot be a "
                "bad draw, and skips the expensive pairwise family."
            ),
        },
        answer="Kautz–Singleton, and then the pairs.",
    )
