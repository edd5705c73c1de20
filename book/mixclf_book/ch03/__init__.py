"""Chapter 3: Five ideas, and what they cost."""
