"""An archive as a table: a row for each period's system values, and one for each of its lines."""

from collections import defaultdict
from datetime import datetime
from typing import Annotated, Any

from pydantic import field_validator

from fieldtool.errors import InputError
from fieldtool.fields import Table, Words, fields_of, from_form
from fieldtool.importing.archive_doubts import question_amounts, question_line
from fieldtool.importing.doubts import question_pressures
from fieldtool.importing.tables import Layout, read_table
from fieldtool.importing.text import blaming_part
from fieldtool.language import N_, _
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.archive.period import (
    END,
    KIND,
    LENGTHS,
    MOST_LINES,
    START,
    Period,
    PeriodKind,
    Stream,
    SystemValues,
)

WHOLE_SYSTEM = ("0", "сикн", "бил", "system")
LINE_NAMES = {
    f"{prefix}{number}": number for number in range(1, MOST_LINES + 1) for prefix in ("", "ил", "ил№", "line")
}


class Placing(Table):
    kind: Annotated[PeriodKind | None, KIND] = None
    start: Annotated[datetime, START]
    end: Annotated[datetime, END]
    line: Annotated[str | None, Words(N_("Line No."), headings=("ИЛ", "линия", "line", "№ ИЛ"))] = None

    @field_validator("line", mode="before")
    @classmethod
    def _whole_number(cls, given: Any) -> Any:
        return int(given) if isinstance(given, float) and given.is_integer() else given

    def line_number(self) -> int | None:
        name = (self.line or "0").casefold().replace(" ", "").replace(",", ".").removesuffix(".0")
        if name not in (*WHOLE_SYSTEM, *LINE_NAMES):
            raise InputError(_("give a line's number, or nothing for the whole system"), "line")
        return LINE_NAMES.get(name)

    def period_kind(self) -> PeriodKind:
        """Twelve hours may be anything, so a shift has to be named."""
        by_length = next((kind for kind in LENGTHS if LENGTHS[kind] == self.end - self.start), None)
        if not (kind := self.kind or by_length):
            raise InputError(_("it lasts neither two hours nor a day, so give its type"), "kind")
        return kind


class ArchiveRow(SystemValues, Placing):
    pass


def read_archive(content: bytes | str) -> list[Period]:
    seen: dict[tuple[PeriodKind, datetime, int | None], ArchiveRow] = {}

    def check(row: ArchiveRow) -> None:
        _period(row, [])
        question_amounts(row)
        if row.loop_density_kg_m3:  # A loop that is shut off may be at any pressure.
            question_pressures(row)
        if seen.setdefault((row.period_kind(), row.start, row.line_number()), row) != row:
            raise InputError(
                _("an earlier row gives this period other values; a line's row needs its number")
            )

    unmeasured = [name for name in fields_of(ArchiveRow) if name.endswith(("_kg_m3", "_cst"))]
    ignored = ("номер паспорта", "passport")
    read_table(content, Layout(ArchiveRow, ignored, zero_is_missing=unmeasured, check=check))
    lines: defaultdict[tuple[PeriodKind, datetime], list[ArchiveRow]] = defaultdict(list)
    for (kind, start, line), row in seen.items():
        if (kind, start, None) not in seen or seen[kind, start, None].end != row.end:
            # Lines cannot just be added up, since a control line may be in series with another.
            raise InputError(_("the period from {start} has no row for the whole system", start=shown(start)))
        with blaming_part(shown(start)):
            question_line(row, seen[kind, start, None])
        lines[kind, start] += [row] if line else []
    return [_period(seen[kind, start, None], rows) for (kind, start), rows in lines.items()]


def _period(row: ArchiveRow, lines: list[ArchiveRow]) -> Period:
    values = {
        "kind": row.period_kind(),
        "start": row.start,
        "end": row.end,
        "source": "table",
        "system": row.model_dump(include=set(SystemValues.model_fields)),
        "lines": [
            {"line": each.line_number(), **each.model_dump(include=set(Stream.model_fields))}
            for each in sorted(lines, key=lambda each: each.line_number() or 0)
        ],
    }
    return from_form(Period, values)
