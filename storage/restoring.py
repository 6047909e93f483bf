"""What a restore must not turn back: the world outside the database has moved on since the backup."""

import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from fieldtool.errors import shortened
from fieldtool.language import _
from storage.restoring_keys import carry_key_over, is_same_laptop

# Each table's columns but its own numbering.
LEDGER = {
    "point_confirmations": "at, author, instrument, point, meaning, seen",
    "instrument_writes": "at, author, instrument, point, old, new, read_back, outcome",
    "overrides": "instrument, point, meaning, original, settings",
}
LATER_WORK = """
    SELECT (SELECT count(*) FROM later.journal WHERE hash NOT IN (SELECT hash FROM main.journal))
        + (SELECT count(*) FROM (
            SELECT system, content FROM later.periods EXCEPT SELECT system, content FROM main.periods))
"""
# Unless the backup has writes that the database lacks, and so knows better.
PUT_BACK_SINCE = """
    DELETE FROM main.overrides WHERE NOT EXISTS (
        SELECT at, point FROM main.instrument_writes EXCEPT SELECT at, point FROM later.instrument_writes)
"""
NUMBERS = """
    SELECT protocol FROM later.records
    UNION SELECT value FROM later.settings, json_each(content) WHERE name = 'spent_numbers'
    UNION SELECT value FROM main.settings, json_each(content) WHERE name = 'spent_numbers'
    EXCEPT SELECT protocol FROM main.records
"""
LATER_PROTOCOLS = """
    SELECT protocol, id IN (SELECT record FROM later.outbox) FROM later.records
    WHERE digest NOT IN (SELECT digest FROM main.records) ORDER BY protocol
"""


def carry_over(copy: sqlite3.Connection, live: Path) -> list[str]:
    """Adds it to a copy of the backup. Returns, in words, what would be lost all the same."""
    copy.execute("ATTACH ? AS later", [f"{live.resolve().as_uri()}?mode=ro"])
    with copy:
        if is_same_laptop(copy):
            copy.execute(PUT_BACK_SINCE)
        losses = carry_key_over(copy)
        for table, columns in LEDGER.items():
            copy.execute(
                f"""INSERT OR IGNORE INTO main.{table} ({columns}) SELECT {columns} FROM later.{table}
                WHERE ({_as_text(columns)}) NOT IN (SELECT {_as_text(columns)} FROM main.{table})
                ORDER BY number"""
            )
        spent = json.dumps([number for (number,) in copy.execute(NUMBERS)])
        copy.execute("REPLACE INTO main.settings VALUES ('spent_numbers', ?)", [spent])
    losses += _later_work(copy)
    copy.execute("DETACH later")
    return losses


def _later_work(copy: sqlite3.Connection) -> Iterator[str]:
    (count,) = copy.execute(LATER_WORK).fetchone()
    if count:
        yield _("Journal entries and periods that the backup lacks: {count}.", count=count)
    protocols = copy.execute(LATER_PROTOCOLS).fetchall()
    if protocols:
        numbers = shortened(", ".join(number for number, _waits in protocols), 200)
        yield _("Signed protocols that the backup lacks: {numbers}.", numbers=numbers)
    if waiting := sum(waits for _number, waits in protocols):
        yield _(
            "Of those, not yet at headquarters: {count}. Only the database that holds them can send them.",
            count=waiting,
        )


def _as_text(columns: str) -> str:
    """So that rows with a NULL compare too."""
    return f"json_array({columns})"
