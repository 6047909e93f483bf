"""The registration log: one row a period, with the gaps in their places."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fieldtool.language import _
from fieldtool.metrology.rounding import MISSING, fixed
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.archive.period import KINDS, Gap, Period, PeriodKind, Stream
from fieldtool.procedures.papers.document import Block, Document, Facts, Grid, Paragraph, Together, columns

HEADINGS = (
    *columns("Начало", "Окончание", group="Период"),
    *columns("объём, м³", "масса, т", group="Счётчик на конец периода"),
    *columns("объём, м³", "масса, т", group="За период по ИВК"),
    *columns("t, °C", "P, МПа", "ρ, кг/м³", group="Средние значения"),
)
NET_HEADINGS = columns("Масса брутто, т", "Масса нетто, т")


class Logged(NamedTuple):
    period: Period
    gross_t: float | None
    net_t: float | None
    passport: str | None


class Section(NamedTuple):
    """One archive of one system. Archives cover the same oil, so they are never added together."""

    system: str
    kind: PeriodKind
    entries: Sequence[Logged | Gap]  # The oldest first.


def registration_log(sections: Sequence[Section], line: int | None) -> Document:
    """Of one line if it is named, else of the whole system. Net mass is known only for the system."""
    blocks: list[Block] = [
        *(_grid(section, line) for section in sections),
        Paragraph(
            "Прочерк означает, что значения нет; итог подводится, только если оно есть за каждый период. "
            "Серым выделено время без архива. Масса нетто взята из подписанных паспортов качества.",
            "small",
        ),
        Together([Facts([[("Журнал вёл", None), ("Подпись", None), ("Дата", None)]])]),
    ]
    return Document(
        "ЖУРНАЛ РЕГИСТРАЦИИ ПОКАЗАНИЙ СРЕДСТВ ИЗМЕРЕНИЙ",
        f"ИЛ № {line}" if line else "",
        blocks,
        landscape=True,
    )


def _grid(section: Section, line: int | None) -> Grid:
    headings = [*HEADINGS, *([] if line else [*NET_HEADINGS, *columns("Паспорт качества")])]
    logged = [entry for entry in section.entries if isinstance(entry, Logged)]
    rows = [
        _row(entry, line)
        if isinstance(entry, Logged)
        else [shown(entry.start), shown(entry.end), "нет данных"]
        for entry in section.entries
    ]
    streams = [entry.period.stream(line) or Stream() for entry in logged]
    sums = [_sum([stream.measured(amount) for stream in streams]) for amount in ("volume_m3", "mass_t")]
    masses = [_sum([entry.gross_t for entry in logged]), _sum([entry.net_t for entry in logged])]
    rows.append(
        ["Итого", "" if len(logged) == len(rows) else "есть пропуски", "", "", *sums, "", "", "", *masses]
    )
    return Grid(
        f"СИКН № {section.system}, {_(KINDS[section.kind])} архив",
        headings,
        [(row + [""] * len(headings))[: len(headings)] for row in rows],
        frozenset(index for index, entry in enumerate(section.entries) if isinstance(entry, Gap)),
    )


def _row(entry: Logged, line: int | None) -> list[str]:
    period = entry.period
    stream = period.stream(line) or Stream()
    amounts = (
        stream.closing("volume_m3"),
        stream.closing("mass_t"),
        stream.measured("volume_m3"),
        stream.measured("mass_t"),
    )
    return [
        shown(period.start),
        shown(period.end),
        *(fixed(amount, 3) for amount in amounts),
        fixed(stream.temperature_c, 1),
        fixed(stream.pressure_mpa, 2),
        fixed(stream.density_kg_m3, 1),
        fixed(entry.gross_t, 3),
        fixed(entry.net_t, 3),
        f"№ {entry.passport}" if entry.passport else MISSING,
    ]


def _sum(values: Sequence[float | None]) -> str:
    """Of the figures as printed, so that the column adds up by hand."""
    printed = [float(fixed(value, 3).replace(",", ".")) for value in values if value is not None]
    return fixed(math.fsum(printed), 3) if printed and len(printed) == len(values) else MISSING
