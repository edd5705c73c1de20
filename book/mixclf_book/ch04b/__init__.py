"""Chapter 4b: Families of sets."""
