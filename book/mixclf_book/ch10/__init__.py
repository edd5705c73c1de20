"""Chapter 10: What is still open."""
