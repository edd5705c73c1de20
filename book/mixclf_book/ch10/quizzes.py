"""The quizzes of Chapter 10, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def even_and_odd() -> Widget:
    """Ask what the even–odd example rules out."""
    return display.quiz(
        "Does the even–odd example show that supports cannot be recovered "
        "without Assumption 1?",
        {
            "Yes, the two mixtures look the same.": (
                "Only to queries on at most two of the three coordinates."
            ),
            "No, it only defeats methods that look at pairs.": (
                "One query on three coordinates told them apart. A barrier "
                "for a method is not a barrier for the problem."
            ),
        },
        answer="No, it only defeats methods that look at pairs.",
    )


def settling_question_2() -> Widget:
    """Ask what it takes to settle a rate of growth."""
    return display.quiz(
        "Which of these would settle Question 2?",
        {
            "An algorithm that needs only ℓ³ in place of ℓ⁶.": (
                "That would narrow the gap from above. It would not show "
                "that ℓ³ is necessary."
            ),
            "Measuring that the paper's algorithm needs ℓ⁵.": (
                "That is about one algorithm. A lower bound is about all of "
                "them."
            ),
            "An algorithm, and a proof that none does better.": "It takes both halves.",
        },
        answer="An algorithm, and a proof that none does better.",
    )
