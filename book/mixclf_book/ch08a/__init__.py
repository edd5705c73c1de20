"""Chapter 8a: Two vectors, with different supports."""
