"""The quizzes of Chapter 13, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def adaptive_queries() -> Widget:
    """Ask where the lower bound needs fixed queries."""
    return display.quiz(
        "Where does the proof fail for a method that chooses each query "
        "after seeing the replies?",
        {
            "Fano's inequality no longer holds.": (
                "It holds for a guess that is made from anything at all."
            ),
            "Given the earlier replies, the vectors need not be independent.": (
                "A −1 says that some vector is negative. If it was not this "
                "one, it was another. A later query can turn that link "
                "round, so that they tend to say −1 together. Then the share "
                "varies more, and the reply may be worth more."
            ),
            "It does not fail.": (
                "It needs the query to be fixed while the vectors are "
                "independent. Is that still so after a reply?"
            ),
        },
        answer="Given the earlier replies, the vectors need not be "
        "independent.",
    )


def opposite_vectors() -> Widget:
    """Ask what Gaussian queries see of opposite vectors."""
    return display.quiz(
        "The two hidden vectors are exact opposites. What do Gaussian "
        "queries see?",
        {
            "One line, with a step twice as high.": "That is two equal vectors.",
            "A fair coin, everywhere.": (
                "One says + and the other −, whichever way the pair points. "
                "Step 1 fails, because each hides the other's wall."
            ),
            "Nothing but +1.": (
                "That would need a score of zero, which a Gaussian query "
                "never has."
            ),
        },
        answer="A fair coin, everywhere.",
    )
