"""Reads people's own files, however they were saved."""
