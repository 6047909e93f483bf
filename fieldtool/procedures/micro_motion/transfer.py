"""The calibration of the transfer meter by the compact prover. Appendix Б."""

from collections.abc import Iterator, Sequence

from fieldtool.language import _
from fieldtool.metrology import prover as formulas
from fieldtool.metrology.bounds import temperature_bound, total_error_of_mean, within
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.micro_motion.job import CompactProver, CoriolisJob, TransferMeter
from fieldtool.procedures.micro_motion.result import Calibration, CalibrationRunResult
from fieldtool.procedures.proving.points import Repeatability, counted_by_point, mean_points, run_numbers
from fieldtool.procedures.proving.ranges import Dispersion, judge, of_the_mean, pieces
from fieldtool.procedures.proving.result import ProvedPoint, Range
from fieldtool.procedures.proving.run import Measurement
from fieldtool.procedures.proving.steadiness import Steadiness, flaw
from fieldtool.procedures.result import Finding, verdict_of
from fieldtool.procedures.steps.series import RunResult

LIMIT_PCT = 0.25  # (45). Appendix Б sets none for the transfer meter, whose error counts towards this.
MOST_PASSES = 20  # 6.3.4
LEAST_WHOLE_PULSES = 10_000
STEADINESS = Steadiness(temperature_c=0.2, temperature_clause="4.1.3", flow_pct=2.5, flow_clause="4.1.2")
REPEATABILITY = Repeatability(
    runs=7, runs_clause="6.3.5.1", scatter_pct=0.02, scatter_clause="Б.9", outlier_clause="Д"
)


def dispersion(runs: int, scatter: float) -> Dispersion:
    """Table Е.1 has no slips, so the exact quantiles serve."""
    return of_the_mean(runs, scatter, {})


def swept_volume(prover: CompactProver, temperature: float, pressure: float, rod_temperature: float) -> float:
    """V0·CTS·CPS in m³. Formulas (4) and (5)."""
    assert prover.area_expansion_per_c and prover.rod_expansion_per_c
    warmed = formulas.cylinder_and_rod_factor(
        prover.area_expansion_per_c,
        temperature,
        prover.rod_expansion_per_c,
        rod_temperature,
        prover.base_temperature_c,
    )
    stretched = formulas.wall_pressure_factor(
        pressure, prover.diameter_mm, prover.wall_mm, prover.elasticity_mpa, prover.pressure_coefficient
    )
    return prover.volume_m3 * warmed * stretched


def least_pressure(meter: TransferMeter) -> float | None:
    """Formula (1), which takes the drop twice."""
    vapour, drop = meter.vapour_pressure_mpa, meter.pressure_drop_mpa
    return None if vapour is None or drop is None else formulas.least_back_pressure(vapour, 2 * drop)


def cavitation(meter: TransferMeter, pressure: float, result: RunResult) -> Iterator[Finding]:
    if (least := least_pressure(meter)) and not within(least, pressure):
        message = _("pressure is under {least} MPa, so the meter may cavitate", least=fixed(least, 3))
        yield flaw("cavitation", "4.1.7", message, result)


def counting_findings(
    runs: Sequence[Measurement], results: Sequence[RunResult], transfer_pulses: Sequence[float] = ()
) -> Iterator[Finding]:
    for run, result in zip(runs, results, strict=True):
        if run.excluded is None and (run.passes or 1) > MOST_PASSES:
            yield flaw("passes", "6.3.4", _("no more than 20 passes may be averaged"), result)
    counts = [[run.pulses for run in runs], list(transfer_pulses)]
    if any(each and all(n < LEAST_WHOLE_PULSES and n.is_integer() for n in each) for each in counts):
        message = _("every run has a whole count under 10 000; check that fractions of a pulse were measured")
        yield Finding(code="whole_pulses", effect="note", clause="6.3.4", message=message)


def calibrate(job: CoriolisJob) -> Calibration:
    meter = job.transfer_meter
    assert meter
    numbers = run_numbers(run.point for run in meter.runs)
    runs = [_reduce(job, meter, index, number) for index, number in enumerate(numbers)]
    groups = counted_by_point(runs, meter.set_flows())
    points = mean_points(groups, dispersion)
    findings = [
        *STEADINESS.findings(meter.runs, runs, meter.set_flows()),
        *counting_findings(meter.runs, runs),
        *REPEATABILITY.findings(groups),
    ]
    for run, result in zip(meter.runs, runs, strict=True):
        if run.excluded is None:
            findings += cavitation(meter, run.meter_pressure_mpa, result)
    complete = verdict_of(findings) == "fit"
    ranges = _judge(job.standards().prover, meter, points) if complete else []
    return Calibration(
        verdict=verdict_of(findings), findings=findings, runs=runs, points=points, ranges=ranges
    )


def _judge(prover: CompactProver, meter: TransferMeter, points: Sequence[ProvedPoint]) -> list[Range]:
    """Б.10 to Б.19."""
    expansion = max(point.max_expansion_per_c for point in points)
    sensors = () if meter.on_prover else (prover.temperature_error_c, meter.temperature_error_c)
    terms = {
        "prover": prover.systematic_pct,
        "volume": prover.volume_error_pct,
        "temperature": temperature_bound(expansion, *sensors),
        "computer": meter.computer_error_pct,
    }
    return [
        judge(
            piece,
            dispersion(point.runs, point.s_pct or 0),
            terms,
            role="control",
            limit_pct=LIMIT_PCT,
            flows=piece.point_flows(),
            combine=total_error_of_mean,
        )
        for point, piece in zip(points, pieces("points", points), strict=True)
    ]


def _reduce(job: CoriolisJob, meter: TransferMeter, index: int, number: int) -> CalibrationRunResult:
    """Б.1 to Б.6."""
    run = meter.runs[index]
    oil = job.liquid.measured(run, f"transfer_meter.runs.{index + 1}")
    at_prover = (run.prover_temperature_c, run.prover_pressure_mpa)
    swept = swept_volume(job.standards().prover, *at_prover, run.rod_temperature_c)
    standard_volume = swept * oil.volume_factor(*at_prover)
    volume = (
        swept
        if meter.on_prover
        else standard_volume / oil.volume_factor(run.meter_temperature_c, run.meter_pressure_mpa)
    )
    return CalibrationRunResult(
        point=run.point,
        run=number,
        excluded=run.excluded,
        reference=volume,
        factor=run.pulses / volume,
        flow=formulas.hourly_flow(standard_volume * oil.density_15 / 1000, run.time_s),
        volume_flow_m3_h=formulas.hourly_flow(volume, run.time_s),
        frequency_hz=run.pulses / run.time_s,
        expansion_per_c=oil.expansion(run.prover_temperature_c),
    )
