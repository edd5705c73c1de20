"""The quizzes of Chapter 4a, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def more_vectors() -> Widget:
    """Ask how the batch grows with ℓ."""
    return display.quiz(
        "You go from 2 hidden vectors to 6, and want the same guarantee. "
        "What happens to T?",
        {
            "It triples.": (
                "The gaps between the possible shares are three times "
                "narrower, but noise shrinks only with the square root of T."
            ),
            "It grows ninefold.": (
                "Three times the precision takes nine times the replies."
            ),
            "It hardly changes.": (
                "That is true of the number of different queries and of the "
                "failure probability, which are inside the logarithm. ℓ is "
                "not."
            ),
        },
        answer="It grows ninefold.",
    )


def all_pluses() -> Widget:
    """Ask what replies of +1 to both v and −v show."""
    return display.quiz(
        "With ℓ = 2, every reply to v is +1, and so is every reply to −v. "
        "What do you conclude?",
        {
            "Both vectors are positive on v.": "Then both would say −1 to −v.",
            "Both vectors are zero on v.": "Only zero gets +1 both ways.",
            "v touches neither support.": (
                "That is likely, but not certain: the entries that v touches "
                "may cancel. Chapter 5 has to deal with this."
            ),
        },
        answer="Both vectors are zero on v.",
    )
