"""The names of the phases of an adaptive run, as a reader sees them."""

PHASES = {
    "union": "find the used coordinates",
    "step": "find each hyperplane",
    "normal": "measure its direction",
    "test": "test the answer",
}
