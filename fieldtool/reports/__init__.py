"""Renders documents: as PDF, and for a terminal."""
