"""Chapter 2: The oracle and the two problems."""
