"""A record with its corrections. Only one of them counts, whatever the order in which they arrive."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

import sqlalchemy as sa

from sync.headquarters.database import Row
from sync.headquarters.tables import records

COUNTED = ("accepted", "superseded")  # Now or once.


def relatives(db: sa.Connection, ids: Iterable[str]) -> list[Row]:
    """These records, and all that corrections tie to them. One that does not count is still a link."""
    facts = sa.select(
        *records.c[
            "place", "id", "supersedes", "key_id", "status", "simulated", "exported_at", "registry_number"
        ]
    )
    found: dict[int, Row] = {}
    seen, new = set[str](), set(ids)
    while new:
        seen |= new
        rows = db.execute(facts.where(records.c.id.in_(new) | records.c.supersedes.in_(new)))
        found |= {row.place: row for row in rows if not row.simulated}
        new = {name for row in found.values() for name in (row.id, row.supersedes) if name} - seen
    return [found[place] for place in sorted(found)]


def outdated(rows: Collection[Row]) -> list[Row]:
    """The good records that must give way. Of two corrections of one record, the later to arrive stands."""
    parents: dict[str, str | None] = {}
    for row in sorted(rows, key=lambda row: row.status not in COUNTED):  # A flagged twin changes no link.
        parents.setdefault(row.id, row.supersedes)
    families, corrected = defaultdict[str, list[Row]](list), set[str]()
    for row in rows:
        if row.status in COUNTED:
            line = [row.id]
            while (parent := parents.get(line[-1])) and parent not in line:
                line.append(parent)
            corrected.update(line[1:])
            families[line[-1]].append(row)
    standing = {
        max(family, key=lambda row: (row.id not in corrected, row.place)).place
        for family in families.values()
    }
    return [row for row in rows if row.status == "accepted" and row.place not in standing]


class Signers:
    """Who signed each record of some families, as more of their records arrive."""

    def __init__(self, db: sa.Connection, ids: Iterable[str], owners: Mapping[str, str]) -> None:
        """`owners` gives the same name for all the keys that one verifier has had in succession."""
        self._owners = owners
        self._ties, self._signers = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
        for row in relatives(db, ids):
            self.add(row.id, row.supersedes, None if row.status in ("rejected", "superseded") else row.key_id)

    def add(self, record_id: str, supersedes: str | None, key_id: str | None) -> None:
        """With no key, the record is only a link."""
        if supersedes:
            self._ties[record_id].add(supersedes)
            self._ties[supersedes].add(record_id)
        if key_id:
            self._signers[record_id].add(self._owners[key_id])

    def differ(self, record_id: str, key_id: str) -> bool:
        """Whether another verifier signed a record that this one would replace, or be replaced by."""
        family = [record_id]
        for member in family:  # The list grows as it is walked.
            family += self._ties[member].difference(family)
        return any(self._signers[member] - {self._owners[key_id]} for member in family[1:])
