"""Each instrument's results: those signed on this laptop, and those that sync brought from headquarters."""

from collections.abc import Iterable

from fieldtool.procedures.card import Card
from storage.database import Database
from storage.listing import COUNTED

STANDING = f"""
    SELECT h.* FROM {COUNTED} h WHERE h.simulated = ? AND h.id NOT IN (SELECT id FROM replaced) AND NOT EXISTS
        (SELECT 1 FROM {COUNTED} later WHERE later.supersedes = h.id AND later.simulated = h.simulated)
"""


class History:
    """A result that a correction has replaced is left out. Simulated results never mix with real ones."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def of(self, instrument: str, simulated: bool = False) -> list[Card]:
        """Oldest first. `instrument` is particulars.instrument_key(type, serial)."""
        query = f"{STANDING} AND h.instrument = ? ORDER BY h.verified_on, h.place"
        return self._cards(query, simulated, instrument)

    def latest(self, simulated: bool = False) -> list[Card]:
        """Each instrument's last result of each kind, the soonest to run out first."""
        query = f"""
            SELECT card FROM (
                SELECT *, row_number() OVER
                    (PARTITION BY instrument, kind ORDER BY verified_on DESC, place DESC) AS age
                FROM ({STANDING} AND h.instrument != '')
            ) WHERE age = 1 ORDER BY valid_until
        """
        return self._cards(query, simulated)

    def correction_of(self, record_id: str) -> str | None:
        """The number of the protocol that supersedes this record."""
        rows = self._database.rows(
            f"SELECT number FROM {COUNTED} WHERE supersedes = ? ORDER BY place", record_id
        )
        return rows[-1]["number"] if rows else None

    def has(self, record_id: str) -> bool:
        query = "SELECT 1 FROM history WHERE id = ?1 UNION SELECT 1 FROM replaced WHERE id = ?1"
        return bool(self._database.rows(query, record_id))

    def add(self, cards: Iterable[Card]) -> None:
        columns = {
            "id",
            "number",
            "instrument",
            "kind",
            "verified_on",
            "valid_until",
            "simulated",
            "supersedes",
        }
        rows = (
            card.model_dump(mode="json", include=columns) | {"card": card.model_dump_json()} for card in cards
        )
        with self._database.writing() as db:
            db.table("history").insert_all(rows, ignore=True)

    def withdraw(self, ids: Iterable[str]) -> None:
        """On headquarters' word: the correction that names one of these may never come here."""
        with self._database.writing() as db:
            db.table("replaced").insert_all(({"id": each} for each in ids), ignore=True)

    def _cards(self, query: str, *parameters: object) -> list[Card]:
        return [Card.model_validate_json(row["card"]) for row in self._database.rows(query, *parameters)]
