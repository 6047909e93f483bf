"""Chooses, checks and packs results into upload files."""

import base64
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from xml.etree.ElementTree import tostring

import sqlalchemy as sa

from fieldtool.errors import InputError
from fieldtool.language import _
from sync import messages, printing
from sync.headquarters import audit, lineage, register
from sync.headquarters.arshin import settings
from sync.headquarters.arshin.entry import NAMESPACE, Entry, add, qualified
from sync.headquarters.database import Database, Row, now, today
from sync.headquarters.examination import EARLIEST
from sync.headquarters.standing import GOOD
from sync.headquarters.tables import records

LARGEST_FILE = 5_000_000  # The registry's 5 MB, read the stricter way.
OPENING = f'<?xml version="1.0" encoding="UTF-8"?>\n<gost:application xmlns:gost="{NAMESPACE}">\n'.encode()
CLOSING = b"</gost:application>\n"


@dataclass
class Checked:
    row: Row
    deadline: date
    problems: list[str]
    warnings: list[str] = field(default_factory=list)
    xml: bytes = b""


def pending() -> register.Query:
    """Good verifications that have no registry number yet, the most urgent first."""
    unregistered = records.c.registry_number.is_(None) & (records.c.kind == "verification")
    return records.select().where(GOOD, unregistered).order_by(*records.c["verified_on", "place"])


def unfit_for_registry(row: Row) -> str | None:
    """Why this record is no business of the registry's."""
    if row.simulated:
        return _("it is simulated")
    if row.kind != "verification":
        return _("it is not a verification")
    if row.status != "accepted":
        return _("its state is “{state}”", state=_(register.STATUS_NAMES[row.status]))
    return None


def check(db: sa.Connection, rows: Iterable[Row], with_protocols: bool = False) -> list[Checked]:
    chosen = settings.load(db)
    return [_checked(db, row, chosen, with_protocols) for row in rows]


def pack(checked: Sequence[Checked]) -> dict[str, bytes]:
    """The sound results, in as few files as the size limit allows, by file name."""
    stamp = f"{now().astimezone():%Y%m%d-%H%M%S}"
    parts = _split([each.xml for each in checked if not each.problems])
    return {f"arshin-{stamp}-{place}.xml": OPENING + part + CLOSING for place, part in enumerate(parts, 1)}


def note_exported(database: Database, actor: str, checked: Sequence[Checked]) -> None:
    with database.writing() as db:
        for each in checked:
            if not each.problems:
                db.execute(records.update().filter_by(place=each.row.place).values(exported_at=now()))
                audit.log(db, actor, "export", each.row.number)


def details_of(row: Row) -> settings.Details:
    return settings.Details.model_validate(row.registry_details or {})


def complete(db: sa.Connection, actor: str, row: Row, details: settings.Details) -> None:
    if cause := unfit_for_registry(row) or _already_there(row):
        raise InputError(f"{row.number}: {cause}")
    db.execute(records.update().filter_by(place=row.place).values(registry_details=details.plain()))
    audit.log(db, actor, "details", row.number, settings.in_words(details.plain()))


def _already_there(row: Row) -> str | None:
    return (
        _("it is already in the registry as {number}", number=row.registry_number)
        if row.registry_number
        else None
    )


def _checked(db: sa.Connection, row: Row, chosen: settings.Settings, with_protocol: bool) -> Checked:
    deadline = chosen.deadline(row.verified_on)
    if cause := unfit_for_registry(row) or _already_there(row):
        return Checked(row, deadline, [cause])
    content = register.files(db, row.digest).record
    record = messages.read_record(content)
    entry = Entry(record, details_of(row), chosen)
    if not EARLIEST.date() <= row.verified_on <= today() + timedelta(days=1):
        entry.problems.append(_("its date, {day}, cannot be right", day=f"{row.verified_on:%d.%m.%Y}"))
    if with_protocol and not entry.problems:
        pdf = printing.rendered("protocol.pdf", printing.documents(record)["protocol.pdf"], record, content)
        protocol = add(entry.element, "protocol")
        protocol.set(qualified("mimetype"), "application/pdf")
        protocol.set(qualified("filename"), f"{file_stem(row)}.pdf")
        add(protocol, "content", base64.b64encode(pdf).decode())
    xml = tostring(entry.element, encoding="unicode").encode() + b"\n"
    if len(OPENING + xml + CLOSING) > LARGEST_FILE:
        entry.problems.append(_("it alone is over the registry's 5 MB; export it without the protocol"))
    if row.supersedes:
        entry.warnings += _about_originals(db, row)
    return Checked(row, deadline, entry.problems, entry.warnings, xml)


def _about_originals(db: sa.Connection, row: Row) -> Iterator[str]:
    """The registry would otherwise get one verification twice, unnoticed."""
    for other in lineage.relatives(db, [row.id]):
        if other.registry_number:
            yield _("it corrects a result that is in the registry as {number}", number=other.registry_number)
        elif other.exported_at and other.place != row.place:
            yield _("it corrects a result that has already been exported")


def file_stem(row: Row) -> str:
    """The protocol's number, made safe as a file's name."""
    return re.sub(r"[^A-Za-z0-9-]", "_", row.number)[:60]


def _split(results: list[bytes]) -> Iterator[bytes]:
    part = bytearray()
    for result in results:
        if len(OPENING) + len(part) + len(result) + len(CLOSING) > LARGEST_FILE:
            yield bytes(part)
            part.clear()
        part += result
    if part:
        yield bytes(part)
