"""The step players of Chapter 12."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from mixclf import display
from mixclf.display._widget import Widget

from .._types import Array
from ..functions import mean_reply, unit


def fitting_in_rounds(
    planes: Array,
    make_box: Callable[..., Any],
    in_rounds: Callable[..., Any],
    steps_inside: Callable[..., bool],
) -> Widget:
    """Run the chapter's loop, and step through its tests of orange's band."""
    seen = []

    def watch(X: Array, y: Array, B: Array, w: Array, j: int) -> bool:
        """Make the chapter's test, and note what it was given."""
        seen.append((X, y, B, w, j, steps_inside(X, y, B, w, j)))
        return seen[-1][-1]

    rng = np.random.default_rng(1)
    in_rounds(make_box(planes, [0.7, 0.3], 0.05, rng), rng, test=watch)
    return display.step_player(
        "Fitting in rounds",
        """
        Ask Gaussian queries, and fit blunt classifiers.
        In each further round:
            Ask in the band of each fitted plane.
            If those replies step inside the band:
                Narrow it threefold.
            Refit to all the replies so far.
        """,
        _round_frames(planes, seen),
        alt="Six mean replies with error bars, against the step that the fit "
        "predicts.",
    )


def _round_frames(
    planes: Array, seen: Sequence[tuple[Any, ...]]
) -> Iterator[display.Frame]:
    """Draw the lighter classifier's replies against the step that is fitted."""
    light, band = seen[-1][3].argmin(), 1.0
    for number, (X, y, B, w, j, passed) in enumerate(seen[light::2], 2):
        rest = y - mean_reply(X, np.delete(B, j, axis=0), np.delete(w, j))
        distance = X @ unit(B)[j]
        parts = np.array_split(np.argsort(distance), 6)
        fig, ax = display.figure(size=(5.6, 2.6))
        ax.plot(
            [-band, 0, 0, band], w[j] * np.array([-1, -1, 1, 1]), c=display.GREY
        )
        ax.errorbar(
            [distance[part].mean() for part in parts],
            [rest[part].mean() for part in parts],
            [rest[part].std() / np.sqrt(len(part)) for part in parts],
            fmt="o",
            color=display.COLORS[1],
        )
        ax.set(xlabel="distance from the fitted plane", ylim=(-0.7, 0.7))
        ax.set(ylabel="reply, less the other's")
        error = np.linalg.norm(planes - unit(B)[j], axis=1).min()
        caption = (
            f"Round {number}. The band is {band:.2g}, and the true error "
            f"{error:.2g}. "
        )
        if passed:
            caption += (
                "The replies follow the grey step well enough, so the band "
                "narrows."
            )
            yield display.Frame(fig, caption, lines=[3, 4, 5, 6])
            band /= 3
        else:
            caption += "The step is too smeared, so the band stays."
            yield display.Frame(fig, caption, lines=[3, 4, 6])
