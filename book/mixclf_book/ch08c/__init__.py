"""Chapter 8c: Beneath the floor."""
