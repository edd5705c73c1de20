"""The quizzes of Chapter 6, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def label_from_a_count() -> Widget:
    """Ask for a label, given a count and the pins."""
    return display.quiz(
        "With ℓ = 4 you are reading vector 0. The other three are pinned at "
        "+, + and −. A query's positive count is 2. What is its label?",
        {
            "+1": "That would make the count 3.",
            "−1": "The two pinned pluses account for the whole count.",
            "It cannot be told.": (
                "The pins leave only one vector free to vary."
            ),
        },
        answer="−1",
    )


def why_two_stages() -> Widget:
    """Ask why Algorithm 5 cannot ask everything at once."""
    return display.quiz(
        "Why does Algorithm 5 need two stages?",
        {
            "Each Gaussian query depends on the reply to the one before.": (
                "They are independent, and could all be sent at once."
            ),
            "It must know the representatives before it can place Inf.": (
                "That is the only necessary use of the first stage in "
                "choosing queries. Chapter 7 removes it."
            ),
            "The fit needs the supports.": (
                "It does, but fitting asks nothing, so it could wait until "
                "the end."
            ),
        },
        answer="It must know the representatives before it can place Inf.",
    )
