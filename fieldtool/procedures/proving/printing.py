"""Pieces that every proving protocol prints alike."""

from collections.abc import Sequence
from decimal import Decimal

from fieldtool.metrology.rounding import MISSING, as_given, fixed, significant
from fieldtool.procedures.document import Block, Column, Grid, Marked
from fieldtool.procedures.proving.run import Run
from fieldtool.procedures.series import RunResult

PRODUCTS_ON_PAPER = {"crude": "нефть", "refined": "нефтепродукт", "lube": "смазочное масло"}
SOURCES_ON_PAPER = {
    "keyboard": "введены с клавиатуры",
    "table": "загружены из таблицы",
    "modbus": "считаны из СОИ",
    "simulator": "получены от имитатора",
}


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


def sources(runs: Sequence[Run], results: Sequence[RunResult]) -> list[str]:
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
