"""The protocol of the transfer meter's calibration. Appendix В."""

from statistics import fmean

from fieldtool.metrology.rounding import beside_limit, fixed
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
from fieldtool.procedures.micro_motion.result import Calibration
from fieldtool.procedures.papers.document import Block, Document, Facts
from fieldtool.procedures.proving.figures import hundredths, percent
from fieldtool.procedures.proving.printing import Row, exclusions, grid, run_grid, run_remarks, small


def transfer_protocol(job: CoriolisJob, calibration: Calibration) -> Document:
    meter, (prover, _densitometer, computer) = job.transfer_meter, job.standards()
    assert meter
    initial = {
        **prover_row(prover),
        "Δt_{ПР}, °C": hundredths(meter.temperature_error_c),
        "δ_{ИВК}, %": percent(meter.computer_error_pct),
    }
    runs = [
        (
            each,
            {
                "Q_{ji}, м³/ч": tenths(each.volume_flow_m3_h),
                "T_{ji}, с": hundredths(run.time_s),
                **at_prover(run.prover_temperature_c, run.prover_pressure_mpa, run.rod_temperature_c),
                **at_densitometer(run),
                **expansion(each.expansion_per_c, meter.on_prover),
                "t_{ПРji}, °C": hundredths(run.meter_temperature_c),
                "P_{ПРji}, МПа": hundredths(run.meter_pressure_mpa),
                "N_{ji}, имп": five_digits(run.pulses),
                "K_{ПРji}, имп/м³": five_digits(each.factor),
            },
        )
        for run, each in zip(meter.runs, calibration.runs, strict=True)
    ]
    blocks: list[Block] = [
        Facts(
            [
                [("Место проведения калибровки", job.site.station)],
                named("ПР", meter),
                named("КП", prover),
                named("ИВК", computer),
                [("Рабочая жидкость", job.liquid.on_paper())],
            ]
        ),
        *grid("Таблица 1 – Исходные данные", [initial]),
        *run_grid("Таблица 2 – Результаты измерений и вычислений", runs),
        *exclusions(calibration.runs),
        *grid("Таблица 3 – Результаты поверки в точках рабочего диапазона", _points(calibration)),
        *small([*run_remarks(prover, meter.runs, calibration.runs), variant_remark(prover)]),
    ]
    return Document("ПРОТОКОЛ", "определения коэффициента преобразования ПР с помощью КП", blocks)


def _points(calibration: Calibration) -> list[Row]:
    ranges = {each.points[0]: each for each in calibration.ranges}
    worst = max((each.error_pct for each in calibration.ranges), default=None)
    rows: list[Row] = []
    for point in calibration.points:
        judged = ranges.get(point.point)
        flow = fmean(
            run.volume_flow_m3_h for run in calibration.runs if run.point == point.point and not run.excluded
        )
        rows.append(
            {
                "№ точки": str(point.point),
                "Q_{j}, м³/ч": tenths(flow),
                "K_{ПРj}, имп/м³": five_digits(point.factor),
                "S_{j}, %": beside_limit(point.s_pct, 0.02, 3),
                "n_{j}": str(point.runs),
                "S_{0j}, %": percent(judged.s_pct if judged else None),
                "t_{0,95j}": fixed(point.student, 3),
                "ε_{j}, %": percent(point.random_pct),
                "Θ_{t}, %": percent(judged.terms["temperature"] if judged else None),
                "Θ_{Σ}, %": percent(judged.systematic_pct if judged else None),
                "δ_{ПРj}, %": percent(judged.error_pct if judged else None),
                "δ_{ПР}, %": percent(worst),
            }
        )
    return rows
