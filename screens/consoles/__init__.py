"""The three consoles, and what a poor terminal needs."""
