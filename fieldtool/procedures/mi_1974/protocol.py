"""The protocol. Appendix А."""

from fieldtool.language import _
from fieldtool.metrology.rounding import MISSING, as_given, fixed
from fieldtool.procedures.mi_1974 import figures, result_tables
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.meter import CURVES, ROLES
from fieldtool.procedures.mi_1974.result import TurbineResult
from fieldtool.procedures.papers.document import Block, Column, Document, Facts, Grid, Marked, columns
from fieldtool.procedures.proving.figures import hundredths, percent, pulse_count, six_digits
from fieldtool.procedures.proving.printing import by_point, exclusions, run_remarks, scientific, small, spread

RUN_NUMBER = Column("№ точ/ № изм j/i", number=1)


def protocol(job: TurbineJob, result: TurbineResult) -> Document:
    blocks: list[Block] = [_preamble(job), _initial_data(job)]
    if result.runs:
        blocks += [_measurements(job, result), _liquid_readings(job, result), *_remarks(job, result)]
        blocks += exclusions(result.runs)
    blocks += result_tables.tables(job, result)
    if result.points:
        blocks.append(figures.curve_plot(job, result))
    return Document(
        title="ПРОТОКОЛ",
        subtitle="поверки преобразователя расхода с помощью поверочной установки по МИ 1974-2004",
        blocks=blocks,
    )


def _preamble(job: TurbineJob) -> Facts:
    meter, prover, liquid, viscosities = job.meter, job.prover, job.liquid, job.viscosities()
    lines: list[list[tuple[str, str | None]]] = [
        [("Место проведения поверки: СИКН №", job.site.system), ("ПСП (НСП)", job.site.station)],
        [
            ("ПР: Тип", meter.type),
            ("Зав. №", meter.serial),
            ("Линия №", meter.line),
            ("Принадлежит", meter.owner),
        ],
        [
            ("ПУ: Тип", prover.type),
            ("Разряд", str(prover.grade or "")),
            ("Зав. №", prover.serial),
            ("Принадлежит", prover.owner),
        ],
        [
            ("Рабочая жидкость", liquid.on_paper()),
            ("Вязкость при поверке: мин", f"{hundredths(min(viscosities))} сСт" if viscosities else None),
            ("макс", f"{hundredths(max(viscosities))} сСт" if viscosities else None),
        ],
    ]
    if liquid.water_pct is not None:
        lines.append([("Содержание воды в нефти", f"{as_given(liquid.water_pct)} % (в объемных долях)")])
    lines.append([("Назначение ПР", _(ROLES[meter.role])), ("Вид ГХ", _(CURVES[meter.curve]))])
    return Facts(lines)


def _initial_data(job: TurbineJob) -> Grid:
    prover, liquid = job.prover, job.liquid
    expansion = "α_{k1}, °C^{−1}" if prover.kind == "compact" else "α_{l}, °C^{−1}"
    rods = [run.rod_temperature_c for run in job.runs if run.rod_temperature_c is not None]
    laboratory = not job.runs or any(run.density_kg_m3 is None for run in job.runs)  # А.2.4
    rows = [
        [
            section.detectors or MISSING,
            six_digits(section.volume_m3),
            *map(as_given, (prover.diameter_mm, prover.wall_mm, prover.elasticity_mpa)),
            scientific(prover.expansion_per_c or prover.area_expansion_per_c),
            *map(percent, (section.systematic_pct, section.volume_error_pct)),
            hundredths(prover.temperature_error_c),
            spread(rods, 2) if prover.kind == "compact" else MISSING,
            percent(job.computer.error_pct),
            hundredths(job.meter.temperature_error_c),
            as_given(liquid.lab_density_kg_m3 if laboratory else None),
            hundredths(liquid.lab_temperature_c if laboratory else None),
        ]
        for section in prover.sections()
    ]
    of_prover = ("Детек- торы", "V_{0}, м³", "D, мм", "S, мм", "E, МПа", expansion, "Θ_{Σ0}, %", "Θ_{V0}, %")
    headings = [
        *columns(*of_prover, "Δt_{ПУ}, °C", "t^{ст}, °C", group="Поверочной установки (ПУ)", first=1),
        *columns("δ_{СОИ}^{(K)}, %", group="СОИ", first=11),
        *columns("Δt_{ПР}, °C", group="ПР", first=12),
        *columns("ρ, кг/м³", "t_{ρ}, °C", group="Жидкости", first=13),
    ]
    return Grid("Таблица 1 – Исходные данные", headings, rows)


def _measurements(job: TurbineJob, result: TurbineResult) -> Grid:
    by_prover = ("Детек- торы", "T_{ij}, с", "t_{ij}^{ПУ}, °C", "P_{ij}^{ПУ}, МПа", "V_{ij}, м³")
    by_meter = ("f_{ij}, Гц", "t_{ij}, °C", "P_{ij}, МПа", "N_{ij}, имп", "K_{ij}, имп/м³")
    headings = [
        RUN_NUMBER,
        *columns("Q_{ij}, м³/ч", first=2),
        *columns(*by_prover, group="по ПУ", first=3),
        *columns(*by_meter, group="по ПР", first=8),
    ]
    rows = [
        [
            hundredths(computed.flow),
            run.detectors or job.prover.detectors or MISSING,
            *map(hundredths, (computed.time_s, run.prover_temperature_c, run.prover_pressure_mpa)),
            six_digits(computed.reference),
            *map(hundredths, (computed.frequency_hz, run.meter_temperature_c, run.meter_pressure_mpa)),
            pulse_count(computed.pulses),
            six_digits(computed.factor),
        ]
        for run, computed in zip(job.runs, result.runs, strict=True)
    ]
    return by_point(
        "Таблица 2 – Результаты измерений и вычислений", headings, zip(result.runs, rows, strict=True)
    )


def _liquid_readings(job: TurbineJob, result: TurbineResult) -> Grid:
    """Columns 13 to 15 of the form, then what an inspector needs to recompute V."""
    compact = job.prover.kind == "compact"
    added = [
        "P_{ij}^{ПП}, МПа",
        *["t_{ij}^{ст}, °C"] * compact,
        "β_{ij}·10^{3}, °C^{−1}",
        "γ_{ij}·10^{3}, МПа^{−1}",
    ]
    headings = [
        RUN_NUMBER,
        *columns("ρ_{ij}, кг/м³", "t_{ij}^{ПП}, °C", group="по ПП", first=13),
        *columns("ν_{ij}, сСт", group="по вискозим.", first=15),
        *columns(*added, "k_{ij}^{tP}", group="для приведения объема", first=16),
    ]
    rows = [
        [
            *map(hundredths, (run.density_kg_m3, run.densitometer_temperature_c, run.viscosity_cst)),
            hundredths(run.densitometer_pressure_mpa),
            *[hundredths(run.rod_temperature_c)] * compact,
            fixed(computed.expansion_per_c * 1000, 4),
            fixed(computed.compressibility_per_mpa * 1000, 4),
            fixed(computed.correction, 6),  # Note 3.
        ]
        for run, computed in zip(job.runs, result.runs, strict=True)
    ]
    return by_point("Продолжение таблицы 2", headings, zip(result.runs, rows, strict=True))


def _remarks(job: TurbineJob, result: TurbineResult) -> list[Block]:
    remarks = run_remarks(job.prover, job.runs, result.runs)
    if any(run.first_delay_us is not None for run in job.runs):
        remarks.append("Доли периода учтены по приложению Г.")
    if job.prover.rod_expansion_per_c not in (None, 1.44e-6):
        expansion = scientific(job.prover.rod_expansion_per_c)
        remarks.append(Marked(f"Коэффициент расширения стержней в формуле (7): {expansion} °C^{{−1}}."))
    return small(remarks)
