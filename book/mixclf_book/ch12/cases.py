"""What the marker tries in Chapter 12. It runs on the page too."""

chance_of_plus_cases = [
    ([1, -1], [70, 30], 5, 68),
    ([-1, -1], [70, 30], 5, 5),
    ([1, -1, 1], [50, 30, 20], 0, 70),
    ([-1, 1, 1], [75, 15, 10], 10, 30),
]
