"""A bench of checks."""
