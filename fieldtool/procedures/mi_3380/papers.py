"""The protocol, after figures 8.19 to 8.22 of the manual, and what goes on the certificate."""

from fieldtool.language import _
from fieldtool.metrology.rounding import MISSING, as_given, fixed
from fieldtool.procedures.mi_3380.calculation import LIMITS_PCT, VolumeResult, VolumeRunResult, repeatability
from fieldtool.procedures.mi_3380.job import CURVES, VolumeJob
from fieldtool.procedures.mi_3380.result_table import result_rows
from fieldtool.procedures.papers.document import Block, Document, Facts
from fieldtool.procedures.particulars import Particulars
from fieldtool.procedures.proving.figures import (
    factor_plot,
    hundredths,
    percent,
    pulse_count,
    six_digits,
)
from fieldtool.procedures.proving.printing import (
    ROLES_ON_PAPER,
    Row,
    coefficients_grid,
    day,
    exclusions,
    grid,
    influences,
    limits_remark,
    run_grid,
    run_remarks,
    scientific,
    scope,
    small,
    under,
)
from fieldtool.procedures.proving.prover import KINDS_ON_PAPER
from fieldtool.procedures.proving.run import VolumeRun


def protocol(job: VolumeJob, result: VolumeResult) -> Document:
    runs = list(zip(job.runs, result.runs, strict=True))
    remarks = [*run_remarks(job.prover, job.runs, result.runs), *job.reading.on_paper()]
    if job.liquid.lab_density_kg_m3:
        density, temperature = as_given(job.liquid.lab_density_kg_m3), as_given(job.liquid.lab_temperature_c)
        remarks.append(f"В расчете принята лабораторная плотность {density} кг/м³ при {temperature} °C.")
    remarks.append(
        limits_remark(_limit(job), repeatability(job).scatter_pct, job.limits.plain(), "МИ 1974-2004")
    )
    blocks: list[Block] = [
        _preamble(job),
        *grid("Таблица 1 – Исходные данные", _initial_data(job)),
        *run_grid(
            "Таблица 2 – Результаты измерений и вычислений",
            [(each, _measured(job, run, each)) for run, each in runs],
        ),
        *run_grid("Окончание таблицы 2", [(each, _computed(run, each)) for run, each in runs], first=12),
        *exclusions(result.runs),
        *coefficients_grid("Таблица 3", result.ranges),
        *grid("Таблица 4 – Результаты поверки", result_rows(job, result)),
        *small(remarks),
    ]
    if result.points:
        blocks.append(factor_plot(result, "Q, м³/ч", "K, имп/м³"))
    model = f" модели (типа) {job.meter.type}" if job.meter.type else ""
    return Document("ПРОТОКОЛ ПОВЕРКИ", f"преобразователя объемного расхода{model} по МИ 3380-2012", blocks)


def particulars(job: VolumeJob, result: VolumeResult) -> Particulars:
    counted, role = [run for run in job.runs if run.excluded is None], ROLES_ON_PAPER[job.meter.role]
    return Particulars(
        kind="преобразователь объемного расхода",
        instrument=job.meter,
        scope=scope(result.points, "м³/ч"),
        standards=[(KINDS_ON_PAPER[job.prover.kind], job.prover), ("СОИ", job.computer)],
        influences=influences(
            job.liquid.on_paper(),
            [run.meter_temperature_c for run in counted],
            [run.meter_pressure_mpa for run in counted],
        ),
        conclusion_subject=f"преобразователь объемного расхода к применению в качестве {role}",
        admission=f"Преобразователь объемного расхода признан годным "
        f"и допущен к применению в качестве {role} "
        f"с пределами относительной погрешности ±{as_given(_limit(job))} %.",
        reverse=grid("Метрологические характеристики", result_rows(job, result)),
        interval_months=job.meter.interval_months,
    )


def _limit(job: VolumeJob) -> float:
    return job.limits.error_pct or LIMITS_PCT[job.meter.role]


def _preamble(job: VolumeJob) -> Facts:
    meter, prover = job.meter, job.prover
    return Facts(
        [
            [("Место проведения поверки", job.site.station), ("Владелец", meter.owner)],
            [
                ("Преобразователь: тип", meter.type),
                ("DN, мм", str(meter.diameter_mm or "")),
                ("PN, МПа", as_given(meter.nominal_pressure_mpa)),
                ("Зав. №", meter.serial),
            ],
            [
                ("Установлен на СИКН №", job.site.system),
                ("ИЛ №", meter.line),
                ("Рабочая жидкость", job.liquid.on_paper()),
            ],
            [
                ("ПУ", f"{KINDS_ON_PAPER[prover.kind]} {prover.type or ''}"),
                ("Разряд", str(prover.grade or "")),
            ],
            [
                ("Зав. № ПУ", prover.serial),
                ("PN, МПа", as_given(prover.nominal_pressure_mpa)),
                ("Дата поверки ПУ", day(prover.verified_on)),
            ],
            [("Вид ГХ", _(CURVES[meter.curve]))],
        ]
    )


def _initial_data(job: VolumeJob) -> list[Row]:
    prover = job.prover
    linear = prover.area_expansion_per_c / 2 if prover.area_expansion_per_c else prover.expansion_per_c
    return [
        under(
            "Поверочной установки (ПУ)",
            {
                "Детек- торы": section.detectors or MISSING,
                "V_{0}, м³": six_digits(section.volume_m3),
                "δ_{ПУ}, %": percent(prover.error_pct),
                "D, мм": as_given(prover.diameter_mm),
                "S, мм": as_given(prover.wall_mm),
                "E, МПа": as_given(prover.elasticity_mpa),
                "α_{t}, °C^{−1}": scientific(linear),
                "α_{t}^{СТ}, °C^{−1}": scientific(prover.rod_expansion_per_c),
                "Δt_{ПУ}, °C": hundredths(prover.temperature_error_c),
            },
        )
        | {
            "СОИ|δ_{СОИ}^{(K)}, %": percent(job.computer.error_pct),
            "ПР|Δt_{ПР}, °C": hundredths(job.meter.temperature_error_c),
        }
        for section in prover.sections()
    ]


def _measured(job: VolumeJob, run: VolumeRun, computed: VolumeRunResult) -> Row:
    measured = {
        "Детек- торы": run.detectors or job.prover.detectors or MISSING,
        "T_{ij}, с": hundredths(run.time_s),
        "t_{ij}^{ПУ}, °C": hundredths(run.prover_temperature_c),
        "P_{ij}^{ПУ}, МПа": hundredths(run.prover_pressure_mpa),
        "t_{ij}^{СТ}, °C": hundredths(run.rod_temperature_c),
        "f_{ij}, Гц": hundredths(computed.frequency_hz),
        "t_{ij}^{ПР}, °C": hundredths(run.meter_temperature_c),
        "P_{ij}^{ПР}, МПа": hundredths(run.meter_pressure_mpa),
        "N_{ij}, имп": pulse_count(run.pulses),
    }
    return {"Q_{ij}, м³/ч": hundredths(computed.flow)} | under("Результаты измерений", measured)


def _computed(run: VolumeRun, computed: VolumeRunResult) -> Row:
    measured = {
        "ρ_{ij}, кг/м³": hundredths(run.density_kg_m3),
        "t_{ij}^{ПП}, °C": hundredths(run.densitometer_temperature_c),
        "P_{ij}^{ПП}, МПа": hundredths(run.densitometer_pressure_mpa),
        "W_{ij}, % об.": hundredths(run.water_pct),
    }
    figures = {
        "V_{ij}^{ПУ}, м³": six_digits(computed.reference),
        "K_{ij}, имп/м³": six_digits(computed.factor),
        "CTL_{ij}^{ПУ}": fixed(computed.prover_ctl, 6),
        "CPL_{ij}^{ПУ}": fixed(computed.prover_cpl, 6),
        "CTL_{ij}^{ПР}": fixed(computed.meter_ctl, 6),
        "CPL_{ij}^{ПР}": fixed(computed.meter_cpl, 6),
    }
    return under("Результаты измерений", measured) | under("Результаты вычислений", figures)
