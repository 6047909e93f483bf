"""An administrator's decisions on flagged records. Nothing here removes a record."""

import re

import sqlalchemy as sa

from fieldtool.errors import InputError
from fieldtool.language import _
from sync import messages
from sync.headquarters import audit, lineage, register, standing
from sync.headquarters.database import Database, Row, now, storable
from sync.headquarters.examination import examine
from sync.headquarters.tables import cores, records

BEYOND_PARDON = {"does_not_recompute", "unknown_core"}  # No one's word makes these good.


def may_accept(row: Row) -> bool:
    return row.status in ("flagged", "rejected") and not BEYOND_PARDON & set(row.flags)


def decide(database: Database, actor: str, digest: str, accept: bool, reason: str) -> None:
    if not reason.strip():
        raise InputError(_("Give a reason"))
    with database.writing() as db:
        row = register.find(db, digest)
        if not (may_accept(row) if accept else row.status == "flagged"):
            raise InputError(_("That decision is not open for record {number}", number=row.number))
        if accept and "duplicate" in row.flags:
            _require_no_good_twin(db, row)
        db.execute(
            records.update().filter_by(digest=row.digest).values(status="accepted" if accept else "rejected")
        )
        if accept:
            standing.count_as_good(db, [examine(register.envelope(db, row.digest))])
        audit.log(db, actor, "accept" if accept else "reject", row.number, reason)


def recognise_core(database: Database, actor: str, sha256: str, version: str) -> None:
    """Its flagged records are recomputed, and count as good if nothing else is wrong with them."""
    if not re.fullmatch("[0-9a-f]{64}", sha256 := sha256.strip().lower()):
        raise InputError(_("A core's SHA-256 is 64 hexadecimal digits; fieldtool about shows it"))
    with database.writing() as db:
        if db.execute(cores.select().filter_by(sha256=sha256)).first():
            return
        db.execute(cores.insert().values(sha256=sha256, version=storable(version), known_since=now()))
        audit.log(db, actor, "core", sha256, version)
        for row in db.execute(
            records.select().where(records.c.status.in_(("flagged", "rejected"))).filter_by(core=sha256)
        ).all():
            examined = examine(register.envelope(db, row.digest))
            flags = ["does_not_recompute"] if examined.discrepancy else []
            flags += [flag for flag in row.flags if flag not in BEYOND_PARDON]
            status = row.status if flags or row.status == "rejected" else "accepted"
            change = examined.columns() | {"flags": flags, "status": status}
            db.execute(records.update().filter_by(place=row.place).values(change))
            standing.count_as_good(db, [examined] if status == "accepted" else [])


def _require_no_good_twin(db: sa.Connection, row: Row) -> None:
    twins = (records.c.id == row.id) | (records.c.number == row.number)
    if db.execute(records.select().where(twins, records.c.status.in_(lineage.COUNTED))).first():
        cause = _(messages.FLAG_NAMES["duplicate"])
        raise InputError(_("It cannot be accepted: {cause}. Ask the verifier for a correction", cause=cause))
