"""A record with its corrections. Only one of them counts, whatever the order in which they arrive."""

from collections import defaultdict
from collections.abc import Collection, Iterable

import sqlalchemy as sa

from sync.headquarters.database import Row
from sync.headquarters.tables import records

COUNTED = ("accepted", "superseded")  # Now or once.


def relatives(db: sa.Connection, ids: Iterable[str]) -> list[Row]:
    """These records, and all that corrections tie to them. One that does not count is still a link."""
    facts = sa.select(
        *records.c["place", "id", "supersedes", "status", "simulated", "exported_at", "registry_number"]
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
