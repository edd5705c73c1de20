"""Chapter 6: Reading the vectors, in two stages."""
