"""Chapter 9b: Two viewers on MovieLens."""
