"""The protocol. Appendix А."""

from fieldtool.metrology.rounding import MISSING, as_given, beside_limit, fixed
from fieldtool.procedures.micro_motion.calculation import REPEATABILITY
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.printing import (
    at_densitometer,
    at_prover,
    expansion,
    five_digits,
    named,
    prover_row,
    tenths,
    variant_remark,
)
from fieldtool.procedures.micro_motion.result import CoriolisResult, CoriolisRunResult
from fieldtool.procedures.micro_motion.review import rounded
from fieldtool.procedures.micro_motion.rig_protocol import rig_tables
from fieldtool.procedures.micro_motion.runs import CoriolisRun
from fieldtool.procedures.micro_motion.transfer import dispersion
from fieldtool.procedures.micro_motion.transfer_protocol import transfer_protocol
from fieldtool.procedures.papers.document import Block, Document, Facts
from fieldtool.procedures.proving.figures import error, hundredths, percent, six_digits
from fieldtool.procedures.proving.printing import Row, exclusions, grid, run_grid, run_remarks, small

HEADINGS = {"flow_cal": "K_{М%s}", "mf": "MF_{%s}", "kf": "K_{ПМ%s}, имп/т"}


def protocol(job: CoriolisJob, result: CoriolisResult) -> Document:
    meter = job.meter
    standards = {
        "КП": job.prover,
        "ПП": job.densitometer,
        "ПР": job.transfer_meter if result.transfer else None,
        "ИВК": job.computer,
        "ПУ": job.rig,
    }
    preamble = Facts(
        [
            [("Место проведения поверки", job.site.station), ("СИКН №", job.site.system)],
            [*named("СРМ: Датчик", meter), ("Линия №", meter.line)],
            [("Преобразователь: Тип", meter.transmitter_type), ("Зав. №", meter.transmitter_serial)],
            *(named(label, each) for label, each in standards.items() if each),
            [("Рабочая жидкость", job.liquid.on_paper())],
        ]
    )
    if job.rig:
        return Document("ПРОТОКОЛ", "поверки СРМ с помощью ПУ", [preamble, *rig_tables(job.rig, result)])
    prover, runs = job.standards().prover, list(zip(job.runs, result.runs, strict=True))
    rows = [(run.transfer_pulses is not None, each, _run(job, run, each)) for run, each in runs]
    blocks: list[Block] = [
        preamble,
        *_initial_data(job, result),
        *run_grid(
            "Таблица 2.1 – Результаты измерений и вычислений (КП)",
            [(each, row) for transferred, each, row in rows if not transferred],
        ),
        *run_grid(
            "Таблица 2.2 – Результаты измерений и вычислений (ПР)",
            [(each, row) for transferred, each, row in rows if transferred],
        ),
        *exclusions(result.runs),
        *results(job, result),
        *small(
            [*run_remarks(prover, job.runs, result.runs), variant_remark(prover), *job.reading.on_paper()]
        ),
    ]
    subtitle = "поверки СРМ с помощью " + ("КП, ПП и ПР" if result.transfer else "КП и ПП")
    return Document("ПРОТОКОЛ", subtitle, blocks, landscape=True)


def annexes(job: CoriolisJob, result: CoriolisResult) -> dict[str, Document]:
    return {"transfer-meter": transfer_protocol(job, result.transfer)} if result.transfer else {}


def results(job: CoriolisJob, result: CoriolisResult) -> list[Block]:
    points = [
        {
            "№ точки": str(point.point),
            "Q_{j}, т/ч": tenths(point.flow),
            _heading(job, "j"): rounded(job, point.factor),
            "n_{j}": str(point.runs),
            "S_{j}, %": beside_limit(point.s_pct, REPEATABILITY.scatter_pct or 0, 3),
            "S_{0j}, %": percent(
                None if point.s_pct is None else dispersion(point.runs, point.s_pct).scatter
            ),
            "t_{0,95j}": fixed(point.student, 3),
            "ε_{j}, %": percent(point.random_pct),
            "f_{j}, Гц": tenths(point.frequency_hz),
        }
        for point in result.proved_points()
    ]
    blocks = grid("Таблица 3 – Результаты поверки в точках рабочего диапазона", points)
    if not result.ranges or not result.means:
        return blocks
    whole, transferred = result.ranges[0], result.transfer_error_pct is not None
    first = {
        "Q_{min}, т/ч": tenths(whole.flow_min),
        "Q_{max}, т/ч": tenths(whole.flow_max),
        _heading(job, ""): rounded(job, whole.factor),
        "S_{0}, %": percent(whole.s_pct),
        "ε, %": percent(whole.random_pct),
        "Θ_{A}, %": percent(whole.approximation_pct),
        "Θ_{Z}, %": percent(whole.zero_pct),
        "Θ_{ρ}, %": percent(whole.terms["densitometer"]),
        "Θ_{t ПУ}, %": MISSING if transferred else percent(whole.terms["temperature"]),
    }
    last = {
        "Θ_{t ПР}, %": percent(whole.terms["temperature"]) if transferred else MISSING,
        "t_{П}, °C": hundredths(result.means.temperature_c),
        "Θ_{Mt}, %": percent(whole.terms["service_temperature"]),
        "P_{П}, МПа": hundredths(result.means.pressure_mpa),
        "Θ_{MP}, %": percent(whole.terms["service_pressure"]),
        "Θ_{Σ}, %": percent(whole.systematic_pct),
        "δ, %": error(whole),
    }
    return [
        *blocks,
        *grid("Таблица 4 – Результаты поверки в рабочем диапазоне", [first]),
        *grid("Окончание таблицы 4", [last], first=10),
    ]


def _heading(job: CoriolisJob, index: str) -> str:
    return (HEADINGS[job.meter.factor or "mf"] % index).replace("_{}", "")


def _initial_data(job: CoriolisJob, result: CoriolisResult) -> list[Block]:
    meter, (prover, densitometer, computer) = job.meter, job.standards()
    installed = (
        {"K_{Муст}": as_given(meter.installed_flow_cal)}
        if meter.factor == "flow_cal"
        else {"MF_{уст}": fixed(meter.installed_mf, 4)}
    )
    second = {
        "Δt_{ПП}, °C": hundredths(densitometer.temperature_error_c),
        "Δρ_{ПП}, кг/м³": hundredths(densitometer.error_kg_m3),
        "Δt_{ПР}, °C": hundredths(job.transfer_meter.temperature_error_c if job.transfer_meter else None),
        "δ_{ПР}, %": percent(result.transfer_error_pct),
        "δ_{ИВКПУ}, %": percent(computer.error_pct),
        "δ_{ИВКПР}, %": percent(computer.transfer_error_pct),
        "K_{ПМуст}, имп/т": five_digits(meter.configured_k()),
        **installed,
        "Q_{Мmax}, т/ч": tenths(meter.max_flow_t_h),
    }
    temperatures, pressures = (
        meter.service_temperature_c or (None, None),
        meter.service_pressure_mpa or (None, None),
    )
    third = {
        "ZS, т/ч": as_given(meter.zero_stability_t_h),
        "δ_{tдоп}, %/°C": as_given(meter.temperature_effect_pct_per_c),
        "Q_{ном}, т/ч": tenths(meter.nominal_flow_t_h),
        "t_{min}, °C": hundredths(temperatures[0]),
        "t_{max}, °C": hundredths(temperatures[1]),
        "δ_{Pдоп}, %/0,1 МПа": as_given(meter.pressure_effect_pct_per_bar),
        "P_{min}, МПа": hundredths(pressures[0]),
        "P_{max}, МПа": hundredths(pressures[1]),
    }
    return [
        *grid("Таблица 1 – Исходные данные", [prover_row(prover)]),
        *grid("Продолжение таблицы 1", [second], first=10),
        *grid("Окончание таблицы 1", [third], first=19),
    ]


def _run(job: CoriolisJob, run: CoriolisRun, computed: CoriolisRunResult) -> Row:
    standard = at_prover(run.prover_temperature_c, run.prover_pressure_mpa, run.rod_temperature_c)
    if run.transfer_pulses is not None:
        standard = {
            "Q_{ПРji}, м³/ч": tenths(computed.transfer_flow_m3_h),
            "t_{ПРji}, °C": hundredths(run.transfer_temperature_c),
            "P_{ПРji}, МПа": hundredths(run.transfer_pressure_mpa),
            "K_{ПРj}, имп/м³": five_digits(computed.transfer_factor),
            "N_{ПРji}, имп": five_digits(run.transfer_pulses),
        }
    return {
        "Q_{ji}, т/ч": tenths(computed.flow),
        "T_{ji}, с": hundredths(run.time_s),
        **standard,
        **at_densitometer(run),
        **expansion(computed.expansion_per_c, job.standards().densitometer.adjacent),
        "N_{ji}, имп": five_digits(run.pulses),
        "M_{0ji}, т": six_digits(computed.reference),
        "M_{ji}, т": six_digits(computed.meter_mass_t),
        _heading(job, "ji"): rounded(job, computed.factor),
        "f_{ji}, Гц": tenths(computed.frequency_hz),
    }
