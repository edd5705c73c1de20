"""The movies that Chapter 9b mentions by name."""

FILMS = {  # their numbers in MovieLens
    "Men in Black": 1580,
    "Stargate": 316,
    "Waterworld": 208,
    "Top Gun": 1101,
    "Home Alone": 586,
    "Borat": 48385,
    "The Lost World": 1544,
}
