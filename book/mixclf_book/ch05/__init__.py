"""Chapter 5: Finding the supports."""
