"""What follows when a record counts as good: corrections apply, instruments move on, laptops hear of it."""

from collections.abc import Sequence

import sqlalchemy as sa

from sync.headquarters import feed, lineage
from sync.headquarters.database import now, storable
from sync.headquarters.examination import Examined
from sync.headquarters.tables import instruments, records
from sync.parcels import Update

GOOD = (records.c.status == "accepted") & ~records.c.simulated


def count_as_good(db: sa.Connection, accepted: Sequence[Examined], held: Sequence[Examined] = ()) -> None:
    """Their rows already say so. A held record may be the link between two good ones."""
    real = [each for each in accepted if not each.record.simulated]
    touched = {storable(each.card.instrument) for each in real}
    touched |= _apply_corrections(db, {storable(each.card.id) for each in (*real, *held)})
    _point_at_latest(db, touched - {""})
    feed.publish(db, (Update(card=each.card) for each in real))
    feed.publish_listings(
        db, ((listing, min(each.record.signed_at, now())) for each in real for listing in each.listings)
    )


def _apply_corrections(db: sa.Connection, ids: set[str]) -> set[str]:
    """Gives the instruments of the records that were replaced."""
    if not (replaced := lineage.outdated(lineage.relatives(db, ids))):
        return set()
    feed.publish(db, (Update(replaced=row.id) for row in replaced))
    change = records.update().where(records.c.place.in_([row.place for row in replaced]))
    return set(db.scalars(change.values(status="superseded").returning(records.c.instrument)))


def _point_at_latest(db: sa.Connection, touched: set[str]) -> None:
    """An instrument stands by its last verification, or by its last result of any kind if it has none."""
    facts = records.c["instrument", "place", "kind", "verified_on", "status", "simulated"]
    # Sifted here, since SQLite would take the status for the better index.
    rows = db.execute(sa.select(*facts).where(records.c.instrument.in_(touched)))
    good = (row for row in rows if row.status == "accepted" and not row.simulated)
    ordered = sorted(good, key=lambda row: (row.kind == "verification", row.verified_on, row.place))
    db.execute(instruments.delete().where(instruments.c.key.in_(touched)))
    if latest := {row.instrument: row.place for row in ordered}:
        db.execute(instruments.insert(), [{"key": key, "latest": place} for key, place in latest.items()])
