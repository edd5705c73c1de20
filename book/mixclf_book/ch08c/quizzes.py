"""The quizzes of Chapter 8c, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def error_that_stays() -> Widget:
    """Ask what would lower an error that has stopped falling."""
    return display.quiz(
        "Algorithm 11 has stopped at an error of 0.2. What would help?",
        {
            "A larger batch.": "The labels are already right.",
            "A smaller δ.": (
                "That only makes the sweeps longer. The labels stay the same."
            ),
            "Queries with entries other than ±1.": (
                "The floor comes from the poverty of ±1 queries. We are "
                "about to get beneath it."
            ),
        },
        answer="Queries with entries other than ±1.",
    )


def tighter_epsilon() -> Widget:
    """Ask how the cost of the sweeps depends on ε."""
    return display.quiz(
        "The supports are equal, and you tighten ε from 0.01 to 0.0001. What "
        "happens to the cost of the sweeps against the axes?",
        {
            "It grows a hundredfold.": (
                "That is the price of Gaussian labels, in Chapter 6."
            ),
            "It grows 100⁴-fold.": (
                "That is Lemma 17's bill, and it would still stop at the floor."
            ),
            "Nothing.": (
                "They read the entries exactly. Their cost depends on δ, "
                "which is a promise about the vectors."
            ),
        },
        answer="Nothing.",
    )
