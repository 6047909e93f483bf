"""Signing records, checking them, and sending them to headquarters."""
