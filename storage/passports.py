"""A period's passport is a verification of the procedure net-mass. Each correction is another version."""

from typing import Any, NamedTuple

from fieldtool.errors import InputError
from fieldtool.guide import Guide
from fieldtool.language import _
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.archive.period import Period
from fieldtool.procedures.net_mass.job import Line
from storage.archives import Archives, Stored
from storage.corrections import start_correction
from storage.store import Store
from storage.systems import MeteringSystem

PROCEDURE = "net-mass"
VERSIONS = """
    SELECT DISTINCT v.number, v.id, v.state FROM journal j JOIN verifications v ON v.id = j.verification
    WHERE j.kind = 'given' AND json_extract(j.data, '$.period') = ? AND v.state != 'abandoned'
    ORDER BY v.number
"""


class Versions(NamedTuple):
    signed: list[str]  # The ids of their records; the last is in force.
    draft: str | None


def versions_of(store: Store, stored: Stored) -> Versions:
    rows = store.database.rows(VERSIONS, stored.id)
    draft = next((row["id"] for row in rows if row["state"] == "open"), None)
    return Versions([row["id"] for row in rows if row["state"] == "signed"], draft)


def archived_tables(system: MeteringSystem, period: Period) -> dict[str, Any]:
    """The part of a job that the archive gives."""
    return {
        "site": {"system": system.name, "station": system.station},
        "liquid": {"product": system.product},
        "line": Line.of(period, system.meters).plain(),
        "period": period.plain(),
    }


def open_period(store: Store, stored: Stored, author: str, *, passport: bool, reason: str = "") -> Guide:
    """Resume its draft, begin its first version, or for a `reason` begin one that supersedes the last."""
    with store.database.writing():
        signed, draft = versions_of(store, stored)
        if draft:
            guide = store.verifications.reopen(draft, author)
        elif signed and reason:
            guide = start_correction(store, signed[-1], author, reason)
        elif signed:
            raise InputError(_("This period is signed; give a reason to correct it"))
        else:
            guide = store.verifications.start(PROCEDURE, author)
            tables = archived_tables(Archives(store.database).system(stored.system), stored.period)
            subject = f"{shown(stored.period.start)} {stored.system}"
            guide.note("given", tables=tables, source=stored.period.source, period=stored.id, subject=subject)
            store.verifications.name(guide)
        if passport and "passport" not in guide.draft:
            guide.note("given", tables={"passport": {}})
    return guide


def withdraw_period(store: Store, stored: Stored, author: str, reason: str) -> None:
    with store.database.writing():
        if any(versions_of(store, stored)):
            raise InputError(_("This period has a passport or a signed report, so it cannot be withdrawn"))
        Archives(store.database).withdraw(stored, author, reason)
