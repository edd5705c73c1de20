"""Chapter 1: Two hidden lines."""
