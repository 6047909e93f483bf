"""The laptop database's format. A released migration is never edited: add one, and raise FORMAT."""

import sqlite3
from collections.abc import Iterator
from pathlib import Path

from sqlite_utils import Database, Migrations

migrations = Migrations("fieldtool")


# sqlite-utils' transform() drops triggers, so a migration that uses it must create them again.
@migrations()
def format_1(db: Database) -> None:
    for path in sorted((Path(__file__).parent / "format_1").glob("*.sql")):
        for statement in _statements(path.read_text("utf-8")):
            db.execute(statement)
    db.execute("PRAGMA user_version = 1")


def _statements(script: str) -> Iterator[str]:
    """One by one, since executescript would commit half way."""
    pending = ""
    for line in script.splitlines(keepends=True):
        pending += line
        if sqlite3.complete_statement(pending):
            yield pending
            pending = ""
