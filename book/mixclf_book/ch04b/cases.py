"""What the marker tries in Chapter 4b. It runs on the page too."""

import numpy as np

from mixclf.practice import Wanted

fano = [[int((i - j) % 7 in (0, 1, 3)) for j in range(7)] for i in range(7)]
all_but_one = (1 - np.eye(4, dtype=int)).tolist()
cover_free_cases = [
    ([[1, 0], [1, 1]], 1, 1, False),
    ([[0, 1], [1, 1]], 1, 1, False),
    ([[1, 0, 1], [0, 1, 0], [0, 0, 1]], 1, 1, False),
    (all_but_one, 3, 1, True),
    (all_but_one, 2, 2, False),
    (fano, 1, 2, True),
    (fano, 1, 3, False),
    (fano, 2, 1, False),
]

times_the_rows_cases = [
    (2, Wanted(1.266, within=0.001)),
    (10, Wanted(1.408, within=0.001)),
    (1000, Wanted(1.471, within=0.001)),
]
