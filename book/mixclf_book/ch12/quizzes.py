"""The quizzes of Chapter 12, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def weights_and_flips() -> Widget:
    """Ask for the weights and the flip rate of a fit."""
    return display.quiz(
        "A fit finds w = (0.48, 0.32). What are the weights and the flip rate?",
        {
            "48/32, and 20% of the replies flipped.": (
                "A flip does not silence a reply. It turns it round, and so "
                "takes twice its share off the mean."
            ),
            "60/40, and 10% flipped.": (
                "The sum is 0.8 = 1 − 2 · 0.1, and 0.48 is 60% of it."
            ),
            "There is no way to tell.": (
                "Where both classifiers agree, the mean reply shows the flip "
                "rate alone."
            ),
        },
        answer="60/40, and 10% flipped.",
    )


def hashed_choice() -> Widget:
    """Ask whether it matters that a hash chooses the model."""
    return display.quiz(
        "The service chooses its model by a hash of the input, so a repeated "
        "query always gets the same reply. What happens to this chapter's "
        "method?",
        {
            "Nothing.": (
                "It never repeats a query, and a hash of a fresh one is as "
                "good as a coin."
            ),
            "It finds only one of the models.": (
                "That would befall a method that counts. Nearby queries have "
                "unrelated hashes, so both models answer in every region."
            ),
            "It needs more rounds.": (
                "It cannot tell a hash from a random choice."
            ),
        },
        answer="Nothing.",
    )
