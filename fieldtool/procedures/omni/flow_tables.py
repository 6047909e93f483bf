"""Appendices Г and Д, with the terms that schemes 2 and 3 add."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fieldtool.language import _
from fieldtool.metrology.rounding import MISSING, as_given, fixed, significant
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import Check, OmniResult
from fieldtool.procedures.omni.review import error, limit
from fieldtool.procedures.omni.rows import Total
from fieldtool.procedures.papers.document import Block, Column, Facts, Grid, columns
from fieldtool.procedures.proving.printing import scientific
from fieldtool.procedures.proving.prover import KINDS_ON_PAPER

NUMBER = Column("№ п/п")
METERS = {"volume": "объемный", "mass": "массовый"}
K_UNITS = {"volume": "имп/м³", "mass": "имп/кг"}
AMOUNTS = {"volume": "V, м³", "standard_volume": "V_{ну}, м³", "net_volume": "V_{н}, м³", "mass": "M, т"}
NAMES = {
    "volume": "объем",
    "standard_volume": "объем при ст. усл.".replace(" ", "\N{NO-BREAK SPACE}"),
    "net_volume": "объем нетто",
    "mass": "масса",
}
PLACES = {
    "meter": "ПР",
    "densitometer": "ПП",
    "prover": "ПУ",
    "master": "ПРО",
    "prover_densitometer": "ПП(ПУ)",
}
Cells = dict[str, list[str]]  # By heading.


def totals(job: OmniJob, result: OmniResult) -> list[Block]:
    blocks: list[Block] = []
    for meter, table in (("volume", "Г.1"), ("mass", "Г.2")):
        rows = {number: row for number, row in enumerate(job.totals, 1) if row.meter == meter}
        if not rows:
            continue
        checks = {number: result.by_path.get(f"totals.{number}", {}) for number in rows}
        given = list(rows.values())
        cells = _figures(given, {"f, Гц": "frequency_hz", "N, имп": "pulses"})
        cells[f"K, {K_UNITS[meter]}"] = ["; ".join(significant(k, 7) for k in row.k_factors) for row in given]
        cells |= _conditions(job, given) | _figures(given, {"φ, %": "water_pct"})
        headings = [
            NUMBER,
            Column("Канал"),
            *columns(*AMOUNTS.values(), group="Расчетные значения"),
            *columns(*AMOUNTS.values(), group="Фактические значения"),
        ]
        amounts = [line for number, row in rows.items() for line in _amounts(number, row, checks[number])]
        blocks += [
            _grid(f"Таблица {table} – Установленные значения. Тип ПР: {METERS[meter]}", list(rows), cells),
            Grid(f"Продолжение таблицы {table}", headings, amounts),
            *_errors(job, f"Окончание таблицы {table} – Относительные погрешности", result, "totals", rows),
        ]
    return blocks


def _amounts(number: int, row: Total, checks: dict[str, Check]) -> Iterator[list[str]]:
    """A line for each meter run that was read apart, then their sum."""
    expected = {name: check.expected for name, check in checks.items()}
    lines = [
        (
            f"{run.run} кан.",
            {name: row.split(whole)[index] for name, whole in expected.items()},
            run.amounts(),
        )
        for index, run in enumerate(row.runs)
    ]
    for label, *sides in (*lines, ("Сумм.", expected, row.amounts())):
        yield [str(number), str(label), *(fixed(side.get(name), 4) for side in sides for name in AMOUNTS)]


def factors(job: OmniJob, result: OmniResult) -> list[Block]:
    blocks: list[Block] = []
    if job.provings:
        keys = {
            "f, Гц": "frequency_hz",
            "N, имп": "pulses",
            "K_{0}": "k_factor",
            "t_{инв}, °C": "rod_temperature_c",
        }
        caption = (
            "Таблица Д.1 – Определение погрешности преобразования входных сигналов в коэффициент ПР по ПУ"
        )
        blocks += [_prover(job), *_factor_tables(job, result, "provings", caption, keys)]
    if job.comparisons:
        keys = {"f_{ПР}, Гц": "frequency_hz", "f_{0}, Гц": "master_frequency_hz", "K_{ПР}": "k_factor"}
        keys |= {"K_{0}": "master_k_factor", "MF_{0}": "master_mf"}
        masters = ", ".join(dict.fromkeys(METERS[row.master] for row in job.comparisons))
        caption = f"Таблица Д.2 – Определение погрешности метер-фактора по образцовому ПР ({masters})"
        blocks += _factor_tables(job, result, "comparisons", caption, keys)
    return blocks


def _factor_tables(
    job: OmniJob, result: OmniResult, table: str, caption: str, keys: dict[str, str]
) -> list[Block]:
    rows = getattr(job, table)
    numbers = range(1, len(rows) + 1)
    meters = ", ".join(dict.fromkeys(f"{METERS[row.meter]}, K в {K_UNITS[row.meter]}" for row in rows))
    return [
        _grid(
            f"{caption}. Тип ПР: {meters}",
            numbers,
            _figures(rows, {"Канал": "run"} | keys) | _conditions(job, rows),
        ),
        *_errors(job, f"Продолжение таблицы {caption.split()[1]}", result, table, numbers),
    ]


def _prover(job: OmniJob) -> Facts:
    prover = job.prover
    assert prover
    expansions = {
        "α": prover.expansion_per_c,
        "γ": prover.area_expansion_per_c,
        "γ инвара": prover.rod_expansion_per_c,
    }
    return Facts(
        [
            [
                ("ПУ", KINDS_ON_PAPER[prover.kind]),
                ("V0", f"{as_given(prover.volume_m3)} м³"),
                ("t0", f"{as_given(prover.base_temperature_c)} °C"),
                ("P0", f"{as_given(prover.base_pressure_mpa)} МПа"),
            ],
            [
                ("D", f"{as_given(prover.diameter_mm)} мм"),
                ("S", f"{as_given(prover.wall_mm)} мм"),
                ("E", f"{as_given(prover.elasticity_mpa)} МПа"),
                *((f"{name}, 1/°C", scientific(value)) for name, value in expansions.items() if value),
            ],
        ]
    )


def _errors(
    job: OmniJob, caption: str, result: OmniResult, table: str, numbers: Iterable[int]
) -> list[Block]:
    checks = [
        (number, check) for number in numbers for check in result.all_by_path.get(f"{table}.{number}", ())
    ]
    by_run = any(check.run for _number, check in checks)
    terms = ["δ′, %", "δ_{A}, %", "δ′_{ρ}, %"][: job.controller.scheme] if job.controller.scheme > 1 else []
    rows = [
        [
            str(number),
            *([f"{check.run} кан." if check.run else "Сумм."] if by_run else []),
            *(NAMES.get(check.quantity, check.quantity.upper()), check.section),
            *(significant(figure, 8) for figure in (check.read, check.expected)),
            *(
                fixed(term, 4)
                for term in (check.deviation_pct, check.analog_pct, check.density_pct)[: len(terms)]
            ),
            *(error(check), limit(check)),
        ]
        for number, check in checks
    ]
    headings = columns(
        "Величина", "Пункт", "Измеренное", "Расчетное", *terms, "Относит. погр. δ, %", "Пределы, %"
    )
    return [Grid(caption, [NUMBER, *[Column("Канал")] * by_run, *headings], rows)] if rows else []


def _figures(rows: Sequence[Any], keys: dict[str, str]) -> Cells:
    return {heading: [as_given(getattr(row, key, None)) for row in rows] for heading, key in keys.items()}


def _conditions(job: OmniJob, rows: Sequence[Any]) -> Cells:
    cells: Cells = {}
    for place, symbol in PLACES.items():
        cells |= _figures(rows, {f"t_{{{symbol}}}, °C": f"{place}_temperature_c"})
        pressures = (getattr(row, f"{place}_pressure_mpa", None) for row in rows)
        cells[f"P_{{{symbol}}}, {_(job.unit_of('pressure'))}"] = [
            MISSING if pressure is None else as_given(round(job.as_displayed(pressure), 4))
            for pressure in pressures
        ]
    cells |= _figures(rows, {"T, мкс": "period_us"})
    cells |= _figures(rows, {"k_{t}, %/°C": "temperature_influence_pct_per_c"})
    cells |= _figures(rows, {"k_{P}, %/МПа": "pressure_influence_pct_per_mpa"})
    for symbol, key in (("ПП", "density_kg_m3"), ("ПП(ПУ)", "prover_density_kg_m3")):
        cells[f"ρ_{{{symbol}}}, кг/м³"] = [fixed(getattr(row, key), 3) for row in rows]
    return cells


def _grid(caption: str, numbers: Sequence[int], cells: Cells) -> Grid:
    """Without the columns that this configuration leaves empty."""
    filled = {heading: column for heading, column in cells.items() if set(column) != {MISSING}}
    rows = [[str(number), *line] for number, *line in zip(numbers, *filled.values(), strict=True)]
    return Grid(caption, [NUMBER, *columns(*filled)], rows)
