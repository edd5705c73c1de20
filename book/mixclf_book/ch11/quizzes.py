"""The quizzes of Chapter 11, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def weight_of_a_plus() -> Widget:
    """Ask how a reply of +1 changes the belief."""
    return display.quiz(
        "With three vectors, and nobody negative before the step, a +1 "
        "multiplies the weight of 'the step is before this query' by what?",
        {
            "1/3": "That is the chance of a −1 beyond the step.",
            "2/3": (
                "Beyond the step, two of the three vectors still say +1. "
                "Before it, all do."
            ),
            "0": "Only a −1 is a proof.",
        },
        answer="2/3",
    )


def million_features() -> Widget:
    """Ask how the adaptive cost grows with n."""
    return display.quiz(
        "You go from a thousand features to a million. What happens to the "
        "adaptive method's cost?",
        {
            "It doubles, like log n.": (
                "Only the search for coordinates grows, and that is about a "
                "third of the bill."
            ),
            "It grows by less than half.": (
                "Each of some eight coordinates takes ten more bits, at "
                "three or four queries each. Nothing else changes."
            ),
            "It grows a thousandfold.": (
                "No step looks at the coordinates one by one."
            ),
        },
        answer="It grows by less than half.",
    )
