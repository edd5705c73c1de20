"""What the errata call."""
