"""Chapter 8b: Alignment."""
