"""The laptop's SQLite database."""

from storage.store import Store

__all__ = ["Store"]
