"""The ledger of instruments: confirmed points, writes, and overrides not yet restored."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from fieldtool.devices.ledger import Outcome, Override
from fieldtool.devices.links.coding import Value
from fieldtool.devices.settings import LinkSettings
from storage.database import Database, now
from storage.store import Store

if TYPE_CHECKING:
    from fieldtool.devices.instruments import Instruments


def instruments_of(store: Store, author: str) -> "Instruments":
    from fieldtool.devices.instruments import Instruments  # pymodbus would delay the first paint.

    return Instruments(StoredLedger(store.database, author))


class StoredLedger:
    def __init__(self, database: Database, author: str) -> None:
        self._database, self._author = database, author

    def confirmed(self, instrument: str) -> Mapping[str, str]:
        query = "SELECT point, meaning FROM point_confirmations WHERE instrument = ? ORDER BY number"
        latest = {row["point"]: row["meaning"] for row in self._database.rows(query, instrument)}
        return {point: meaning for point, meaning in latest.items() if meaning}

    def confirm(self, instrument: str, meanings: Mapping[str, str | None], seen: str) -> None:
        with self._database.writing() as db:
            for point, meaning in meanings.items():
                db.execute(
                    "INSERT INTO point_confirmations VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                    [*self._stamp(), instrument, point, meaning, seen],
                )

    def withdraw(self, instrument: str, point: str) -> None:
        self.confirm(instrument, {point: None}, "")

    def begin_write(self, instrument: str, point: str, old: Value | None, new: Value) -> int:
        with self._database.writing() as db:
            cursor = db.execute(
                "INSERT INTO instrument_writes (at, author, instrument, point, old, new)"
                " VALUES (?, ?, ?, ?, ?, ?)",
                [*self._stamp(), instrument, point, json.dumps(old), json.dumps(new)],
            )
            return int(cursor.lastrowid or 0)

    def end_write(self, number: int, outcome: Outcome, read_back: Value | None) -> None:
        with self._database.writing() as db:
            db.execute(
                "UPDATE instrument_writes SET outcome = ?, read_back = ? WHERE number = ?",
                [outcome, json.dumps(read_back), number],
            )

    def writes(self, most: int) -> list[dict[str, Any]]:
        """The latest first."""
        rows = self._database.rows("SELECT * FROM instrument_writes ORDER BY number DESC LIMIT ?", most)
        return [row | {key: json.loads(row[key]) for key in ("old", "new", "read_back")} for row in rows]

    def overrides(self) -> list[Override]:
        return [
            Override(
                LinkSettings.model_validate_json(row["settings"]),
                row["point"],
                json.loads(row["original"]),
                row["meaning"],
            )
            for row in self._database.rows("SELECT * FROM overrides ORDER BY number DESC")
        ]

    def hold(self, override: Override) -> None:
        with self._database.writing() as db:
            db.execute(
                "INSERT OR IGNORE INTO overrides VALUES (NULL, ?, ?, ?, ?, ?)",
                [*_key(override), json.dumps(override.original), json.dumps(override.settings.plain())],
            )

    def release(self, override: Override) -> None:
        with self._database.writing() as db:
            db.execute(
                "DELETE FROM overrides WHERE instrument = ? AND point = ? AND meaning = ?", _key(override)
            )

    def release_by_hand(self, override: Override) -> None:
        """The verifier's word for it goes into the journal of writes."""
        with self._database.writing():
            number = self.begin_write(override.settings.identity(), override.point, None, override.original)
            self.end_write(number, "by hand", None)
            self.release(override)

    def _stamp(self) -> list[str]:
        return [now().isoformat(timespec="milliseconds"), self._author]


def _key(override: Override) -> list[str]:
    return [override.settings.identity(), override.point, override.meaning]
