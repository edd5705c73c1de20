"""The quizzes of Chapter 7, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def unused_coordinate_in_a_mask() -> Widget:
    """Ask whether Inf on an unused coordinate does harm."""
    return display.quiz(
        "A mask holds the other vector's representative and also one "
        "coordinate that nobody uses. Is it useful?",
        {
            "Yes.": "Inf times zero is zero, for every vector.",
            "No, the extra Inf drowns the Gaussians.": (
                "Only a non-zero entry could pass it on to the inner product."
            ),
            "Only if the two Infs have opposite signs.": (
                "The second never enters any sum."
            ),
        },
        answer="Yes.",
    )


def what_one_stage_gains() -> Widget:
    """Ask what Algorithm 7 has that Algorithm 5 lacks."""
    return display.quiz(
        "What does Algorithm 7 gain over Algorithm 5?",
        {
            "It needs fewer queries.": (
                "It needs many more, since it asks every mask and reads ℓ."
            ),
            "It does without Assumption 1.": (
                "It still needs a representative for every vector."
            ),
            "Its queries can all be sent at once.": (
                "That is the whole gain. It matters when a round trip is "
                "slow, or when the queries are built into a device."
            ),
        },
        answer="Its queries can all be sent at once.",
    )
