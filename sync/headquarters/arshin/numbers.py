"""Takes the registry's record numbers back, typed or from a table. They make the papers final."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import sqlalchemy as sa

from fieldtool.errors import InputError, shortened
from fieldtool.fields.validation import not_allowed
from fieldtool.importing.sheets import Rows, read_sheets
from fieldtool.language import _
from fieldtool.procedures.papers.certificate import Registration
from fieldtool.procedures.particulars import comparable
from sync.headquarters import audit, register
from sync.headquarters.arshin import settings, upload
from sync.headquarters.database import Database, Row
from sync.headquarters.tables import records

AS_TYPED = str.maketrans("АВСЕ–—‑−", "ABCE----")  # A protocol's number is hexadecimal.
PROTOCOL_NUMBER = re.compile(r"\b\d{4}-[0-9A-F]{6}-\d{4,}\b")
REGISTRY_HEADINGS = tuple(map(comparable, ("аршин", "arshin", "registry", "номер записи", "№ записи")))


def registration_of(db: sa.Connection, row: Row) -> Registration | None:
    """None while the papers are drafts."""
    if not row.registry_number or upload.unfit_for_registry(row):
        return None
    additions = upload.details_of(row).model_dump(
        include={"approval_number", "owner", "sticker", "standards"}
    )
    return Registration(number=row.registry_number, order=settings.load(db).order, **additions)


def enter(
    database: Database, actor: str, pairs: Iterable[tuple[str, str]], replace: bool = False
) -> list[Row]:
    """Pairs of a record's name and its registry number. All are entered, or none."""
    with database.writing() as db:
        return [_enter(db, actor, register.find(db, name), number, replace) for name, number in pairs]


def read_table(content: bytes) -> list[tuple[str, str]]:
    """Rows name a protocol. Its registry number is the only other cell, or stands under a telling heading."""
    pairs = [pair for sheet in read_sheets(content).values() for pair in _pairs(sheet.rows)]
    if not pairs:
        raise InputError(_("no row has both a protocol's number and a registry number"))
    return pairs


def _enter(db: sa.Connection, actor: str, row: Row, typed: str, replace: bool) -> Row:
    number = " ".join(typed.split())
    if cause := upload.unfit_for_registry(row) or _objection(db, row, number, replace):
        raise InputError(f"{row.number}: {cause}")
    if number != row.registry_number:
        db.execute(records.update().filter_by(place=row.place).values(registry_number=number))
        audit.log(db, actor, "register", row.number, number)
    return register.find(db, row.digest)


def _objection(db: sa.Connection, row: Row, number: str, replace: bool) -> str | None:
    if not re.fullmatch(r"(?=.*\d)[\w./-]{1,64}", number):
        return not_allowed(number, _("the registry's record number"))
    if row.registry_number not in (None, number) and not replace:
        return _("it is already in the registry as {number}", number=row.registry_number)
    others = sa.select(records.c.number).where(
        records.c.registry_number == number, records.c.place != row.place
    )
    if other := db.scalar(others.where(records.c.status != "superseded")):
        return _("{number} already belongs to protocol {other}", number=number, other=other)
    return settings.latin_slip(number)


def _pairs(rows: Rows) -> Iterator[tuple[str, str]]:
    column = None
    for place, row in enumerate(rows, 1):
        cells = {index: _text(cell) for index, cell in enumerate(row) if cell is not None}
        named = {index: found[0] for index, text in cells.items() if (found := _protocol_in(text))}
        if not named:
            headed = [
                index
                for index, text in cells.items()
                if any(each in comparable(text) for each in REGISTRY_HEADINGS)
            ]
            column = headed[0] if len(headed) == 1 and len(cells) > 1 else column
            _require_no_stray_number(place, cells.values())
            continue
        rest = [text for index, text in cells.items() if index not in named and column in (None, index)]
        if len(rest) > 1 or len(set(named.values())) > 1:
            raise InputError(_("row {row}: head the column of registry numbers “Аршин”", row=place))
        yield from ((next(iter(named.values())), number) for number in rest)  # A blank is not yet known.


def _require_no_stray_number(place: int, cells: Iterable[str]) -> None:
    """A row whose protocol's number is mistyped must not pass for a title."""
    for text in cells:
        if re.fullmatch(r"\S*\d{6}", text):
            raise InputError(
                _("row {row}: {number} has no protocol's number beside it", row=place, number=shortened(text))
            )


def _protocol_in(text: str) -> re.Match[str] | None:
    return PROTOCOL_NUMBER.search(text.upper().translate(AS_TYPED))


def _text(cell: Any) -> str:
    """A spreadsheet turns a number of digits alone into a float."""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
