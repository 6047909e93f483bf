"""Sites, instruments and links: entered once, offered next time."""

import json
from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from typing import Any

from fieldtool.fields import Choice, fields_of
from fieldtool.procedures.card import Listing, listing_of
from fieldtool.procedures.particulars import Instrument
from fieldtool.procedures.steps.kinds import Form
from storage.database import Database, now

KEEP = """
    INSERT INTO catalogue (kind, name, content, as_of, used_at)
    VALUES (:kind, :name, :content, :as_of, :used_at)
    ON CONFLICT DO UPDATE SET
"""
# Each document asks its own facts about one prover or meter, so each has a kind of its own. These kinds
# are also offered the entries of others: whole, or only the named fields. A verification changes K.
PROVERS = ("prover", "pipe-prover", "rated-prover", "compact-prover", "check-prover")
METERS = ("turbine-meter", "volume-meter", "coriolis-meter", "system-meter", "micro-motion-meter")
LENDERS: dict[str, tuple[tuple[str, ...], Collection[str] | None]] = {
    **dict.fromkeys(PROVERS, (PROVERS, None)),
    "working-meter": (METERS, tuple(Instrument.model_fields)),
}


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
        lenders, lent = LENDERS.get(form.kept_as or "", ((), None))
        query = """SELECT *, row_number() OVER (ORDER BY kind != ?1, used_at DESC, name) AS place
            FROM catalogue WHERE kind = ?1 OR kind IN (SELECT value FROM json_each(?2)) ORDER BY as_of"""
        rows = self._database.rows(query, form.kept_as, json.dumps(lenders))
        found: dict[str, dict[str, Any]] = {}
        for row in rows:  # The oldest first, so that a renewed certificate reaches every form.
            values = _only(json.loads(row["content"]), form.model.model_fields)
            if row["kind"] == form.kept_as:
                found[row["name"]] = values
            elif _suits(form, borrowed := _only(values, lent or values)):
                found[row["name"]] = found.get(row["name"], {}) | borrowed
        names = (row["name"] for row in sorted(rows, key=lambda row: row["place"]))
        return {name: found[name] for name in names if name in found}

    def _write(self, change: str, listing: Listing, as_of: datetime, used: bool) -> None:
        moment = as_of.astimezone(UTC).isoformat(timespec="microseconds")
        row = {"kind": listing.kind, "name": listing.name, "content": json.dumps(listing.values)}
        with self._database.writing() as db:
            db.execute(KEEP + change, row | {"as_of": moment, "used_at": moment if used else None})


def _only(values: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in names}


def _suits(form: Form, values: Mapping[str, Any]) -> bool:
    """A compact prover is not offered where only a pipe prover will do."""
    specs = {name: fields_of(form.model)[name].spec for name in values}
    return all(values[name] in spec.options for name, spec in specs.items() if isinstance(spec, Choice))
