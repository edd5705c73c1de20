"""Chapter 11: Beyond the paper: hundreds of queries."""
