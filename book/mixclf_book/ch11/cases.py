"""What the marker tries in Chapter 11. It runs on the page too."""

from mixclf.practice import Wanted

bits_cases = [
    (0.5, Wanted(0.311, within=0.001)),
    (0.1, Wanted(0.186, within=0.001)),
    (0.9, Wanted(0.093, within=0.001)),
]
