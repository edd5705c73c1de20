"""Chapter 7: Everything in one stage."""
