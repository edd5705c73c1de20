"""The quizzes of Chapter 5, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def shared_vectors() -> Widget:
    """Ask for an intersection, given two sizes and a union."""
    return display.quiz(
        "With ℓ = 3, you find |S(i)| = 2, |S(j)| = 2 and |S(i) ∪ S(j)| = 3. "
        "How many vectors use both?",
        {
            "0": "Then the union would have four members.",
            "1": (
                "The union counts the shared vectors once, and the two sizes "
                "count them twice: 2 + 2 − 3."
            ),
            "2": (
                "Then the two sets would be equal, and their union would "
                "have two members."
            ),
        },
        answer="1",
    )


def same_seed() -> Widget:
    """Ask whether the queries depend on the oracle."""
    return display.quiz(
        "You run Algorithm 2 twice with the same random seed, on two different "
        "mixtures with the same n, k and ℓ. Which queries differ?",
        {
            "None of them.": (
                "Both families and all the weights come from the seed. Only "
                "the working out of the supports looks at the replies."
            ),
            "Those of Algorithm 4, since it needs U.": (
                "It needs U to pick which rows to read, but it asks them all."
            ),
            "All of them.": (
                "The queries never depend on the replies. That is what "
                "non-adaptive means."
            ),
        },
        answer="None of them.",
    )
