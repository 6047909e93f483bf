"""From a job to its verdict. Section 7."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.coriolis import mass_factor
from fieldtool.metrology.prover import hourly_flow
from fieldtool.metrology.rounding import beside_limit
from fieldtool.procedures.micro_motion import rig, transfer
from fieldtool.procedures.micro_motion.errors import judge_range
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.result import (
    Calibration,
    CalibrationRunResult,
    CoriolisResult,
    CoriolisRunResult,
    Means,
)
from fieldtool.procedures.micro_motion.transfer import STEADINESS, dispersion
from fieldtool.procedures.proving.coriolis import FLOW_UNIT
from fieldtool.procedures.proving.points import (
    Repeatability,
    counted_by_point,
    few_points,
    mean_points,
    run_numbers,
)
from fieldtool.procedures.proving.ranges import over_limit
from fieldtool.procedures.proving.steadiness import flaw
from fieldtool.procedures.result import Finding, verdict_of

LEAST_POINTS = 3  # 6.3.3
REPEATABILITY = Repeatability(
    runs=5, runs_clause="6.3.3", scatter_pct=0.05, scatter_clause="7.9", outlier_clause="Д"
)


def calculate(job: CoriolisJob) -> CoriolisResult:
    if job.rig:
        return rig.calculate(job, job.rig)
    calibration = transfer.calibrate(job) if job.transfer_meter and job.transfer_meter.runs else None
    numbers = run_numbers(run.point for run in job.runs)
    runs = [_reduce(job, calibration, index, number) for index, number in enumerate(numbers)]
    groups = counted_by_point(runs, job.set_flows())
    points = mean_points(groups, dispersion)
    counted = [run for run in job.runs if run.excluded is None]
    by_transfer = calibration if any(run.transfer_pulses for run in counted) else None
    findings = [
        *STEADINESS.findings(job.runs, runs, job.set_flows()),
        *transfer.counting_findings(
            job.runs, runs, [run.transfer_pulses for run in counted if run.transfer_pulses]
        ),
        *(_transfer_findings(job, by_transfer, runs) if by_transfer else ()),
        *REPEATABILITY.findings(groups),
        *few_points(groups, LEAST_POINTS, "6.3.3"),
    ]
    result = CoriolisResult(
        verdict="incomplete", findings=findings, runs=runs, points=points, transfer=calibration
    )
    if verdict_of(findings) == "incomplete":
        return result

    temperatures, pressures = zip(*(run.at_standard() for run in counted), strict=True)
    transfer_error = max(each.error_pct for each in by_transfer.ranges) if by_transfer else None  # Б.10
    means = Means(temperature_c=fmean(temperatures), pressure_mpa=fmean(pressures))
    result = result.model_copy(update={"means": means, "transfer_error_pct": transfer_error})
    ranges = judge_range(job, result, job.meter.curve or "constant", points)
    findings = findings + over_limit(ranges, FLOW_UNIT, "7.16")
    return result.model_copy(update={"verdict": verdict_of(findings), "findings": findings, "ranges": ranges})


def _reduce(job: CoriolisJob, calibration: Calibration | None, index: int, number: int) -> CoriolisRunResult:
    """Formulas (3) to (17а)."""
    run, meter, (prover, densitometer, _computer) = job.runs[index], job.meter, job.standards()
    oil, at_standard = job.liquid.measured(run, f"runs.{index + 1}"), run.at_standard()
    transfer_factor = None
    if run.transfer_pulses is None:
        assert run.rod_temperature_c is not None
        volume = transfer.swept_volume(prover, *at_standard, run.rod_temperature_c)
    else:
        assert calibration
        transfer_factor = fmean(each.factor for each in _calibrating(calibration, run.point))
        volume = run.transfer_pulses / transfer_factor
    density, *at_densitometer = run.densitometer()
    if not densitometer.adjacent:
        density *= oil.volume_factor(*at_standard) / oil.volume_factor(*at_densitometer)
    mass, configured = volume * density / 1000, meter.configured_k()
    factor, by_meter = run.pulses / mass, None
    if meter.factor != "kf":
        installed = meter.installed_factor()
        assert configured and installed
        by_meter = run.pulses / configured
        factor = mass_factor(mass, by_meter, installed)
    return CoriolisRunResult(
        point=run.point,
        run=number,
        excluded=run.excluded,
        reference=mass,
        factor=factor,
        flow=hourly_flow(mass, run.time_s),
        frequency_hz=run.pulses / run.time_s,
        expansion_per_c=oil.expansion(at_standard[0]),
        meter_mass_t=by_meter,
        transfer_factor=transfer_factor,
        transfer_flow_m3_h=hourly_flow(volume, run.time_s) if transfer_factor else None,
    )


def _calibrating(calibration: Calibration, point: int) -> list[CalibrationRunResult]:
    """While a point is being repeated none of its runs count, and the excluded ones stand in for them."""
    runs = [run for run in calibration.runs if run.point == point]
    return [run for run in runs if run.excluded is None] or runs


def _transfer_findings(
    job: CoriolisJob, calibration: Calibration, results: Sequence[CoriolisRunResult]
) -> Iterator[Finding]:
    assert job.transfer_meter
    for each in calibration.findings:  # Without point and run, which here would mean the Coriolis meter's.
        place = "/".join(str(number) for number in (each.point, each.run) if number)
        message = _("transfer meter {place}: {message}", place=place, message=each.message)
        yield Finding(code=f"transfer_{each.code}", effect=each.effect, clause=each.clause, message=message)
    calibrated = {point.point for point in calibration.points}
    for run, result in zip(job.runs, results, strict=True):
        if run.excluded is not None or result.transfer_flow_m3_h is None:
            continue
        yield from transfer.cavitation(job.transfer_meter, run.at_standard()[1], result)
        flow = fmean(each.volume_flow_m3_h for each in _calibrating(calibration, run.point))
        if run.point not in calibrated:
            yield flaw("transfer_flow", "6.3.5", _("the transfer meter has no runs at this point"), result)
        elif not within(offset := (result.transfer_flow_m3_h / flow - 1) * 100, STEADINESS.flow_pct):
            message = _(
                "flow is {offset} % from that of the transfer meter's calibration",
                offset=beside_limit(offset, STEADINESS.flow_pct, 1),
            )
            yield flaw("transfer_flow", "6.3.5.2", message, result)
