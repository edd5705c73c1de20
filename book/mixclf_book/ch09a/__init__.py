"""Chapter 9a: Simulations."""
