"""What the marker tries in Chapter 9a. It runs on the page too."""

from mixclf.practice import Wanted

elected_cases = [
    (1, 2, 1, 0.5),
    (3, 2, 2, 27 / 32),
    (5, 80, 8, Wanted(0.0076, within=0.0001)),
]
