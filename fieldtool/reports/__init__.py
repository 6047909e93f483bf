"""Renders documents as PDF, HTML and XLSX, and for a terminal."""
