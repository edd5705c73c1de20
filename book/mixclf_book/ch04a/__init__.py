"""Chapter 4a: Counting signs."""
