"""The quizzes of Chapter 1, with their answers."""

from mixclf import display
from mixclf.display._widget import Widget


def nine_pluses() -> Widget:
    """Ask what mixed replies to one query show."""
    return display.quiz(
        "You ask the same point 20 times and get 9 pluses and 11 minuses. "
        "What have you learnt?",
        {
            "Nothing, since the replies are random.": (
                "The coin only chooses who answers. Had the two agreed, all "
                "20 replies would be the same."
            ),
            "The point lies almost on one of the lines.": (
                "A classifier never wavers, however near its line the point is."
            ),
            "The classifiers disagree at this point.": (
                "One says + and the other says −. What you have not learnt "
                "is which says which."
            ),
        },
        answer="The classifiers disagree at this point.",
    )


def extra_query() -> Widget:
    """Ask which query tells the two worlds apart."""
    return display.quiz(
        "Which extra query could tell the two worlds apart?",
        {
            "−a": (
                "Both classifiers flip their signs, so you get one + and one "
                "− again."
            ),
            "2a": "Stretching a query changes no sign.",
            "A point between a and b": (
                "On the left, every point between them gets one + and one −. "
                "On the right, the classifiers must swap sides on the way, "
                "and for a while they agree. Chapter 8b builds on this."
            ),
        },
        answer="A point between a and b",
    )
