"""The quizzes of Chapter 8b, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def opposite_vectors() -> Widget:
    """Ask what a sweep sees of opposite vectors."""
    return display.quiz(
        "The two vectors are exact opposites, and they do change sign. What "
        "does the sweep see?",
        {
            "Nothing: the response is (+, −) everywhere.": (
                "Almost everywhere. Without the grid we would indeed see "
                "nothing."
            ),
            "One fraction with the response (0, 0).": (
                "Both cross at the same point, and the grid guarantees that "
                "we ask exactly there."
            ),
            "A stretch of (+, +).": "Opposite vectors are never both positive.",
        },
        answer="One fraction with the response (0, 0).",
    )


def finer_grid() -> Widget:
    """Ask what happens if δ is smaller than it need be."""
    return display.quiz(
        "You promise δ = 1/8, but the vectors lie on the coarser grid of "
        "step 1/4. What happens?",
        {
            "The sweep misses the crossings.": (
                "Its list holds all the fractions that it held before, and "
                "more."
            ),
            "The labels are right, and cost more.": (
                "Twice the M makes about four times the fractions. A δ that "
                "is too small is safe; one that is too large is not."
            ),
            "The labels become more precise.": (
                "A label is a sign, and it was already right."
            ),
        },
        answer="The labels are right, and cost more.",
    )
