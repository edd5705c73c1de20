"""What the marker tries in Chapter 1. It runs on the page too."""

import numpy as np
from numpy.typing import ArrayLike


class HiddenAngle:
    """An `ask` that counts its calls. Each attempt gets a fresh copy."""

    def __init__(self, angle: float) -> None:
        """Hide the unit vector at this angle."""
        self.angle, self.n_queries = angle, 0
        self.__doc__ = f"hiding the angle {angle}"

    def __call__(self, v: ArrayLike) -> int:
        """Reply to one query."""
        self.n_queries += 1
        hidden = [np.cos(self.angle), np.sin(self.angle)]
        return 1 if np.dot(v, hidden) >= 0 else -1


def is_close_and_cheap(found: float, ask: HiddenAngle) -> str | None:
    """Demand six decimals of the angle, from at most 25 queries."""
    miss = abs((found - ask.angle + np.pi) % (2 * np.pi) - np.pi)
    if not miss < 1e-6:
        return f"{found:.7f} is {miss:.1g} radians off."
    if ask.n_queries > 25:
        return f"it took {ask.n_queries} queries."
    return None


find_angle_cases = [
    (HiddenAngle(angle), is_close_and_cheap)
    for angle in (0.6435, 2.9, -1.7, -3.1)
]
