"""Sites, instruments and links: entered once, offered next time."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from fieldtool.procedures.card import Listing, listing_of
from fieldtool.procedures.steps import Form
from storage.database import Database, now

KEEP = """
    INSERT INTO catalogue (kind, name, content, as_of, used_at)
    VALUES (:kind, :name, :content, :as_of, :used_at)
    ON CONFLICT DO UPDATE SET
"""


class Catalogue:
    def __init__(self, database: Database) -> None:
        self._database = database

    def keep(self, form: Form, values: Mapping[str, Any]) -> None:
        """A later entry of the same name replaces the earlier. Past verifications hold their own copies."""
        if listing := listing_of(form, dict(values)):
            self._write("content = :content, as_of = :as_of, used_at = :used_at", listing, now(), used=True)

    def learn(self, listing: Listing, as_of: datetime) -> None:
        """Take a colleague's entry, unless this laptop's own is newer."""
        self._write("content = :content, as_of = :as_of WHERE as_of < :as_of", listing, as_of, used=False)

    def entries(self, form: Form) -> dict[str, dict[str, Any]]:
        """By name, the last used first. Procedures that share a kind each see only the fields they know."""
        query = "SELECT name, content FROM catalogue WHERE kind = ? ORDER BY used_at DESC, name"
        return {
            row["name"]: {
                key: value
                for key, value in json.loads(row["content"]).items()
                if key in form.model.model_fields
            }
            for row in self._database.rows(query, form.kept_as)
        }

    def _write(self, change: str, listing: Listing, as_of: datetime, used: bool) -> None:
        moment = as_of.astimezone(UTC).isoformat(timespec="microseconds")
        row = {"kind": listing.kind, "name": listing.name, "content": json.dumps(listing.values)}
        with self._database.writing() as db:
            db.execute(KEEP + change, row | {"as_of": moment, "used_at": moment if used else None})
