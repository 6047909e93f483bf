"""The protocol. Appendix А."""

from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.mp_0933 import system_tables
from fieldtool.procedures.mp_0933.calculation import SystemResult
from fieldtool.procedures.mp_0933.job import SystemJob
from fieldtool.procedures.papers.document import Block, Document, Facts, Paragraph
from fieldtool.procedures.proving.coriolis import MassRun, MassRunResult
from fieldtool.procedures.proving.coriolis_papers import (
    computed_row,
    instruments,
    measured_row,
    standards_row,
)
from fieldtool.procedures.proving.figures import (
    error,
    factor_plot,
    hundredths,
    mf_digits,
    percent,
    six_digits,
)
from fieldtool.procedures.proving.printing import (
    Row,
    coefficients_grid,
    exclusions,
    grid,
    run_grid,
    run_remarks,
    side_by_side,
    small,
)
from fieldtool.procedures.proving.ranges import limit_of
from fieldtool.procedures.proving.result import Range

PLACES = {
    "transmitter": "в ПЭП",
    "constant": "в СОИ в виде постоянного значения коэффициента преобразования",
    "piecewise": "в СОИ в виде кусочно-линейной аппроксимации",
}


def protocol(job: SystemJob, result: SystemResult) -> Document:
    meter, system = job.meter, job.limits()
    others = {
        "УОИ|δ_{K}^{УОИ}, %": percent(job.computer.error_pct),
        "УОИ|KF_{конф}, имп/т": six_digits(meter.configured_k()),
        "СРМ|ZS, т/ч": as_given(meter.zero_stability_t_h),
    }
    initial = [
        {**standards_row(job.prover, section, job.densitometer, 7), **others}
        for section in job.prover.sections()
    ]
    runs = [(each, _run(job, run, each)) for run, each in zip(job.runs, result.runs, strict=True)]
    blocks: list[Block] = [
        Facts(
            [
                [("СИКН", system.type), ("Зав. №", system.serial), ("Владелец", system.owner)],
                [("Место проведения поверки", job.site.station), ("СИКН №", job.site.system)],
            ]
        ),
        instruments(meter, job.prover, job.densitometer, job.liquid.on_paper()),
        *system_tables.software(job),
        *grid("Таблица 4.1.1 – Исходные данные", initial),
        *run_grid("Таблица 4.1.2 – Результаты единичных измерений и вычислений", runs),
        *exclusions(result.runs),
        *coefficients_grid("Таблица 4.1.3", result.ranges),
        *grid(
            f"Таблица 4.1.4 – Результаты вычислений при реализации ГХ {PLACES[_place(job)]}",
            _results(job, result),
        ),
        *_channel(result),
        *small(_remarks(job, result)),
        *system_tables.components(job),
        *system_tables.mass_errors(job, result),
    ]
    if result.points:
        blocks.append(factor_plot(result, "Q, т/ч", "KF, имп/т" if meter.factor == "kf" else "MF"))
    subtitle = "поверки системы измерений количества и показателей качества нефти по МП 0933-14-2019"
    return Document("ПРОТОКОЛ", subtitle, blocks, landscape=True)


def _channel(result: SystemResult) -> list[Block]:
    """The form's closing line."""
    if not result.ranges:
        return []
    exceeds = "не превышает" if all(each.passed for each in result.ranges) else "превышает"
    return [
        Paragraph(
            f"Относительная погрешность ИК массового расхода {exceeds} ±{limit_of(result.ranges[0])} %."
        )
    ]


def _place(job: SystemJob) -> str:
    return job.meter.curve if job.meter.factor == "kf" else "transmitter"


def _run(job: SystemJob, run: MassRun, computed: MassRunResult) -> Row:
    configured, factors = job.meter.configured_k(), {"KF_{ij}, имп/т": six_digits(computed.factor)}
    if job.meter.factor != "kf" and configured:
        factors = {
            "M_{ij}^{мас}, т": six_digits(run.pulses / configured),
            "MF_{ij}": mf_digits(computed.factor),
        }
    flows = {"Q_{ij}, т/ч": hundredths(computed.flow), "f_{ij}, Гц": hundredths(computed.frequency_hz)}
    return {**flows, **measured_row(job.prover, run), **computed_row(computed, factors)}


def _results(job: SystemJob, result: SystemResult) -> list[Row]:
    points = [
        {"Точка расхода (j)": str(each.point), "Q_{j}, т/ч": hundredths(each.flow)}
        | (
            {"KF_{j}, имп/т": six_digits(each.factor)}
            if job.meter.factor == "kf"
            else {"MF_{j}": mf_digits(each.factor)}
        )
        for each in result.points
    ]
    return side_by_side(
        points, [_range(job, result, number, each) for number, each in enumerate(result.ranges, 1)]
    )


def _range(job: SystemJob, result: SystemResult, number: int, each: Range) -> Row:
    scatter, zero, approximation = map(percent, (each.s_pct, each.zero_pct, each.approximation_pct))
    cells = {
        "transmitter": {
            "S_{диап}^{MF}, %": scatter,
            "δ_{0}^{мас}, %": zero,
            "MF_{диап}": mf_digits(each.factor),
            "K_{гр}": six_digits(result.flow_cal),
        },
        "constant": {
            "S_{диап}^{KF}, %": scatter,
            "δ_{0}^{мас}, %": zero,
            "KF_{диап}, имп/т": six_digits(each.factor),
            "Θ_{диап}^{KF}, %": approximation,
        },
        "piecewise": {
            "№ ПД (k)": str(number),
            "Q_{k min}, т/ч": hundredths(each.flow_min),
            "Q_{k max}, т/ч": hundredths(each.flow_max),
            "S_{k}^{KF}, %": scatter,
            "δ_{0k}^{мас}, %": zero,
            "Θ_{k}^{KF}, %": approximation,
        },
    }
    return cells[_place(job)] | {
        "ε, %": percent(each.random_pct),
        "Θ_{Σ}, %": percent(each.systematic_pct),
        "δ, %": error(each),
    }


def _remarks(job: SystemJob, result: SystemResult) -> list[str]:
    meter, remarks = job.meter, run_remarks(job.prover, job.runs, result.runs)
    if meter.factor == "mf":
        remarks.append(f"Коэффициент коррекции, установленный в ПЭП: {as_given(meter.installed_mf)}.")
    if meter.installed_flow_cal:
        remarks.append(
            f"Градуировочный коэффициент, установленный в ПЭП: {as_given(meter.installed_flow_cal)}."
        )
    if meter.zero_stability() != meter.zero_stability_t_h:
        remarks.append(
            f"Для ПЭП модели {meter.transmitter_model} погрешность стабильности нуля принята равной нулю."
        )
    return remarks
