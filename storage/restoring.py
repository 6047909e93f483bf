"""What a restore must not turn back: the world outside the database has moved on since the backup."""

import json
import sqlite3
from pathlib import Path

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


def carry_over(copy: sqlite3.Connection, live: Path) -> int:
    """Adds it to a copy of the backup. Returns how many entries and periods would be lost all the same."""
    copy.execute("ATTACH ? AS later", [f"{live.resolve().as_uri()}?mode=ro"])
    with copy:
        if _is_same_laptop(copy):
            copy.execute(PUT_BACK_SINCE)
            copy.execute("REPLACE INTO main.settings SELECT * FROM later.settings WHERE name = 'identity'")
        for table, columns in LEDGER.items():
            copy.execute(
                f"""INSERT OR IGNORE INTO main.{table} ({columns}) SELECT {columns} FROM later.{table}
                WHERE ({_as_text(columns)}) NOT IN (SELECT {_as_text(columns)} FROM main.{table})
                ORDER BY number"""
            )
        spent = json.dumps([number for (number,) in copy.execute(NUMBERS)])
        copy.execute("REPLACE INTO main.settings VALUES ('spent_numbers', ?)", [spent])
    (lost,) = copy.execute(LATER_WORK).fetchone()
    copy.execute("DETACH later")
    return int(lost)


def _as_text(columns: str) -> str:
    """So that rows with a NULL compare too."""
    return f"json_array({columns})"


def _is_same_laptop(copy: sqlite3.Connection) -> bool:
    """Whether the key in use is the backup's own, or has replaced it."""
    then, now = (
        copy.execute(f"SELECT content FROM {each}.settings WHERE name = 'identity'").fetchone()
        for each in ("main", "later")
    )
    if not (then and now):
        return False
    then, now = json.loads(then[0]), json.loads(now[0])
    return then["key"]["public"] in (now["key"]["public"], *now["former_keys"])
