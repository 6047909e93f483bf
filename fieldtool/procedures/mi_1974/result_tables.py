"""Tables 3 to 5 of the protocol. А.7 to А.9."""

from collections.abc import Sequence

from fieldtool.metrology.rounding import MISSING, fixed
from fieldtool.procedures.mi_1974.figures import parabola_row, scatter
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.result import TurbineRange, TurbineResult
from fieldtool.procedures.papers.document import Block, Grid, Marked, Paragraph, columns
from fieldtool.procedures.proving.figures import error, hundredths, percent, six_digits
from fieldtool.procedures.proving.printing import scientific


def tables(job: TurbineJob, result: TurbineResult) -> list[Block]:
    blocks: list[Block] = [_points(job, result)] if result.points else []
    if working := result.ranges_as("working"):
        blocks.append(_whole_range(working[0]) if job.meter.curve == "constant" else _subranges(working))
        if job.meter.curve == "parabolas":
            blocks.append(parabolas(working, "Приложение к протоколу – Параметры ГХ по формуле (16)"))
    if result.terms and result.ranges:
        limits = {each.role: hundredths(each.limit_pct) for each in result.ranges}
        names = {"working": "рабочего", "control": "контрольного"}
        allowed = ", ".join(f"для {names[role]} ПР ±{limit} %" for role, limit in limits.items())
        note = (
            f"β_{{max}} = {scientific(result.max_expansion_per_c, 4)} °C^{{−1}}; "
            f"Θ_{{t}} = {percent(result.terms.temperature_pct)} %. "
            f"Пределы допускаемой погрешности: {allowed}."
        )
        blocks.append(Paragraph(Marked(note), "small"))
    return blocks


def parabolas(working: Sequence[TurbineRange], caption: str) -> Grid:
    """8.1 makes this an obligatory annex."""
    return Grid(
        caption,
        columns("№ ПД (k)", "(f/ν)_{min k}, Гц/сСт", "(f/ν)_{max k}, Гц/сСт", "A_{k}", "B_{k}", "C_{k}"),
        [
            [str(number), *parabola_row(each.parabola)]
            for number, each in enumerate(working, 1)
            if each.parabola
        ],
    )


def _points(job: TurbineJob, result: TurbineResult) -> Grid:
    by_ratio = job.meter.curve == "parabolas"  # А.7.2
    control = {each.points[0]: each for each in result.ranges_as("control")}  # А.7.3
    rows = [
        [
            str(point.point),
            hundredths(point.flow),
            fixed(point.frequency_ratio, 3) if by_ratio else hundredths(point.frequency_hz),
            six_digits(point.factor),
            scatter(point),
            percent(point.random_pct),
            percent(control[point.point].systematic_pct) if control else MISSING,
            error(control[point.point]) if control else MISSING,
        ]
        for point in result.points
    ]
    frequency = "(f/ν)_{j}, Гц/сСт" if by_ratio else "f_{j}, Гц"
    headings = (
        "№ точки (j)",
        "Q_{j}, м³/ч",
        frequency,
        "K_{j}, имп/м³",
        "S_{j}, %",
        "ε_{j}, %",
        "Θ_{Σj}, %",
        "δ_{j}, %",
    )
    return Grid(
        "Таблица 3 – Результаты поверки в точках рабочего диапазона", columns(*headings, first=1), rows
    )


def _subranges(working: Sequence[TurbineRange]) -> Grid:
    flows = ("№ ПД (k)", "Q_{min k}, м³/ч", "Q_{max k}, м³/ч")
    errors = ("ε_{ПДk}, %", "Θ_{АПДk}, %", "Θ_{ΣПДk}, %", "δ_{ПДk}, %", "K_{ПДk}, имп/м³")
    rows = [[str(number), *_range_row(each)] for number, each in enumerate(working, 1)]
    return Grid("Таблица 4 – Результаты поверки в поддиапазонах", columns(*flows, *errors, first=1), rows)


def _whole_range(whole: TurbineRange) -> Grid:
    flows = ("Q_{min}, м³/ч", "Q_{max}, м³/ч")
    errors = ("ε_{Д}, %", "Θ_{АД}, %", "Θ_{ΣД}, %", "δ_{Д}, %", "K_{Д}, имп/м³")
    caption = "Таблица 5 – Результаты поверки в рабочем диапазоне"
    return Grid(caption, columns(*flows, *errors, first=1), [_range_row(whole)])


def _range_row(each: TurbineRange) -> list[str]:
    return [
        *map(hundredths, (each.flow_min, each.flow_max)),
        *map(percent, (each.random_pct, each.approximation_pct, each.systematic_pct)),
        error(each),
        six_digits(each.factor),
    ]
