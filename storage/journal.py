"""A verification's journal: append-only, with each entry's hash covering all before it."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from fieldtool.guide.journal import Entry
from fieldtool.language import _
from storage.database import Database, StorageError, now


class StoredJournal:
    def __init__(self, database: Database, verification_id: str, author: str) -> None:
        self._database, self._author = database, author
        self.id = verification_id
        self._entries: list[Entry] = []
        self.reload()

    @property
    def entries(self) -> Sequence[Entry]:
        return self._entries

    def reload(self) -> None:
        entries: list[Entry] = []
        for row in self._database.rows(
            "SELECT * FROM journal WHERE verification = ? ORDER BY position", self.id
        ):
            if row["hash"] != _chained(entries, row):
                raise StorageError(_("The journal was altered at entry {position}", position=row["position"]))
            entries.append(_entry(row))
        self._entries = entries

    def append(self, kind: str, data: Mapping[str, Any]) -> None:
        self._add(now(), self._author, kind, data)

    def rewind(self, count: int) -> None:
        self._entries = self._entries[:count]

    def adopt(self, entry: Entry) -> None:
        """Repeat another journal's entry with its time and author, so that a correction keeps the dates."""
        self._add(entry.at, entry.author, entry.kind, entry.data)

    def _add(self, at: datetime, author: str, kind: str, data: Mapping[str, Any]) -> None:
        row: dict[str, Any] = {
            "verification": self.id,
            "position": len(self._entries) + 1,
            "at": at.isoformat(timespec="milliseconds"),
            "author": author,
            "kind": kind,
            "data": json.dumps(data, ensure_ascii=False, allow_nan=False),
        }
        row["hash"] = _chained(self._entries, row)
        with self._database.writing() as db:
            query = "SELECT hash FROM journal WHERE verification = ? ORDER BY position DESC LIMIT 1"
            # Another copy may have added to it, or a restore may have taken entries away.
            if [each["hash"] for each in db.query(query, [self.id])] != [
                each.hash for each in self._entries[-1:]
            ]:
                raise StorageError(_("Another copy of fieldtool changed this verification; open it again"))
            db.table("journal").insert(row)
        self._entries = [*self._entries, _entry(row)]


def _chained(earlier: Sequence[Entry], row: Mapping[str, Any]) -> str:
    previous = earlier[-1].hash if earlier else ""
    content = [
        previous,
        *(row[name] for name in ("verification", "position", "at", "author", "kind", "data")),
    ]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def _entry(row: Mapping[str, Any]) -> Entry:
    return Entry(
        datetime.fromisoformat(row["at"]), row["author"], row["kind"], json.loads(row["data"]), row["hash"]
    )
