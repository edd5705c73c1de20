"""Chapter 12: Beyond the paper: real black boxes."""
