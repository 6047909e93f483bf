"""Pieces that every proving protocol prints alike."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Protocol

from fieldtool.metrology.rounding import MISSING, as_given, fixed, significant
from fieldtool.procedures.papers.document import Block, Column, Grid, Marked, Paragraph
from fieldtool.procedures.proving.prover import Prover
from fieldtool.procedures.proving.result import Range
from fieldtool.procedures.proving.run import Measurement
from fieldtool.procedures.steps.series import PointResult, RunResult

PRODUCTS_ON_PAPER = {"crude": "нефть", "refined": "нефтепродукт", "lube": "смазочное масло"}
ROLES_ON_PAPER = {"working": "рабочего", "control": "контрольного"}
SOURCES_ON_PAPER = {
    "keyboard": "введены с клавиатуры",
    "table": "загружены из таблицы",
    "modbus": "считаны из СОИ",
    "simulator": "получены от имитатора",
}


Row = Mapping[str, str]  # Cells by marked-up heading. "group|heading" puts a heading under a group.
RUN_NUMBER = "№ точ/ № изм j/i"


class Sourced(Protocol):
    @property
    def source(self) -> str | None: ...


def grid(caption: str, rows: Sequence[Row], first: int = 1) -> list[Block]:
    """Columns are numbered from `first`. Without rows there is no table."""
    return [Grid(caption, _numbered(rows[0], first), [list(row.values()) for row in rows])] if rows else []


def run_grid(caption: str, rows: Iterable[tuple[RunResult, Row]], first: int = 2) -> list[Block]:
    """By point and run, with the excluded runs struck out."""
    if not (listed := list(rows)):
        return []
    headings = [Column(RUN_NUMBER, number=1), *_numbered(listed[0][1], first)]
    return [by_point(caption, headings, [(run, list(row.values())) for run, row in listed])]


def by_point(
    caption: str, headings: Sequence[Column], rows: Iterable[tuple[RunResult, Sequence[str]]]
) -> Grid:
    ordered = sorted(rows, key=lambda pair: (pair[0].point, pair[0].run))
    return Grid(
        caption,
        headings,
        [[f"{run.point}/{run.run}{'*' if run.excluded else ''}", *row] for run, row in ordered],
        struck=frozenset(index for index, (run, _row) in enumerate(ordered) if run.excluded),
    )


def under(group: str, row: Row) -> dict[str, str]:
    return {f"{group}|{heading}": cell for heading, cell in row.items()}


def side_by_side(left: Sequence[Row], right: Sequence[Row]) -> list[Row]:
    """The right-hand rows may be fewer, as subranges are fewer than points."""
    blank = dict.fromkeys(right[0], "") if right else {}
    return [{**row, **(right[index] if index < len(right) else blank)} for index, row in enumerate(left)]


def _numbered(row: Row, first: int) -> list[Column]:
    parts = (heading.rpartition("|") for heading in row)
    return [
        Column(Marked(heading), group, number) for number, (group, _bar, heading) in enumerate(parts, first)
    ]


def coefficients_grid(number: str, ranges: Sequence[Range]) -> list[Block]:
    rows = []
    for place, each in enumerate(ranges, 1):
        name = (
            {"№ точки (j)": str(each.points[0])}
            if len(each.points) == 1
            else {"№ поддиапазона (k)": str(place)}
        )
        rows.append(
            {
                **(name if len(ranges) > 1 else {}),
                "t_{(P,n)}": fixed(each.student, 3),
                "Z_{(P)}": fixed(each.z, 3),
            }
        )
    return grid(f"{number} – Значения коэффициентов, использованных при вычислениях", rows)


def limits_remark(error: float, scatter: float | None, given: Mapping[str, float], default: str) -> str:
    """For a source that states no limits."""
    origin = {True: "задан при поверке", False: f"принят по {default}"}
    return (
        f"Предел погрешности ±{as_given(error)} % {origin['error_pct' in given]}; "
        f"предел СКО {as_given(scatter)} % {origin['scatter_pct' in given]}."
    )


def small(remarks: Iterable[str]) -> list[Block]:
    return [Paragraph(remark, "small") for remark in remarks]


def day(value: date | None) -> str | None:
    return f"{value:%d.%m.%Y}" if value else None


def run_remarks(
    prover: Prover | None, runs: Sequence[Measurement], results: Sequence[RunResult]
) -> list[str]:
    remarks = sources(runs, results)
    if passes := [run.passes for run in runs if run.passes and run.passes > 1]:
        remarks.append(f"Записаны средние значения за несколько проходов поршня, l = {spread(passes, 0)}.")
    if prover and prover.base_temperature_c != 20:
        remarks.append(Marked(f"Вместимость V_{{0}} задана при {as_given(prover.base_temperature_c)} °C."))
    return remarks


def influences(liquid: str, temperatures: Sequence[float], pressures: Sequence[float]) -> list[str]:
    """For the certificate."""
    measured = [
        f"температура жидкости {spread(temperatures, 2)} °C",
        f"давление жидкости {spread(pressures, 2)} МПа",
    ]
    return [f"рабочая жидкость: {liquid}", *(measured if temperatures else [])]


def scope(points: Sequence[PointResult], unit: str, places: int = 2) -> str:
    flows = [point.flow for point in points]
    return f"в диапазоне расхода {spread(flows, places)} {unit}" if flows else "прекращена до измерений"


def scientific(value: float | None, digits: int | None = None) -> str:
    """Such as 1,12·10⁻⁵: to this many digits, or to all that the value has."""
    if value is None:
        return MISSING
    exact = Decimal(repr(value))
    mantissa = float(exact.scaleb(-exact.adjusted()))
    power = str(exact.adjusted()).replace("-", "−")
    return Marked(f"{significant(mantissa, digits) if digits else as_given(mantissa)}·10^{{{power}}}")


def spread(values: Sequence[float], places: int) -> str:
    """The least and the greatest value, or the one if they print alike."""
    if not values:
        return MISSING
    return " … ".join(dict.fromkeys((fixed(min(values), places), fixed(max(values), places))))


def exclusions(runs: Sequence[RunResult]) -> list[Block]:
    rows = [[f"{run.point}/{run.run}", run.excluded] for run in runs if run.excluded]
    headings = [Column("j/i"), Column("Причина исключения", prose=True)]
    return [Grid("* Измерения, исключенные из обработки", headings, rows)] if rows else []


def sources(runs: Sequence[Sourced], results: Sequence[RunResult]) -> list[str]:
    """Where the readings came from; run by run if not all from one place."""
    numbers: dict[str, list[str]] = {}
    for run, result in zip(runs, results, strict=True):
        if run.source:
            numbers.setdefault(run.source, []).append(f"{result.point}/{result.run}")
    return [
        f"Результаты измерений {'' if len(listed) == len(runs) else ', '.join(listed) + ' '}"
        f"{SOURCES_ON_PAPER[source]}."
        for source, listed in numbers.items()
    ]
