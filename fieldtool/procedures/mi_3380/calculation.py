"""From a job to its verdict. The steps are those of appendix 3; the limits are borrowed from МИ 1974."""

from collections.abc import Sequence

from fieldtool.language import _
from fieldtool.metrology.bounds import temperature_bound
from fieldtool.metrology.prover import hourly_flow
from fieldtool.procedures.mi_3380.job import VolumeJob
from fieldtool.procedures.proving.points import (
    Repeatability,
    counted_by_point,
    few_points,
    mean_points,
    run_numbers,
)
from fieldtool.procedures.proving.ranges import STUDENT_TO_20, judge, of_one_run, over_limit, pieces, pooled
from fieldtool.procedures.proving.result import ProvedPoint, ProvedRun, ProvingResult, Range, Role
from fieldtool.procedures.proving.steadiness import Steadiness
from fieldtool.procedures.proving.tables import GIVEN_LIMIT
from fieldtool.procedures.result import verdict_of

FLOW_UNIT = "m³/h"
LIMITS_PCT = {"working": 0.15, "control": 0.10}
LIMIT_CLAUSE = "МИ 1974, 7.6.2"
RUNS = {"working": 5, "control": 7}
LEAST_POINTS = {"working": 2, "control": 1}
STEADINESS = Steadiness(
    temperature_c=0.2, temperature_clause="МИ 1974, 4.6", flow_pct=2.5, flow_clause="МИ 1974, 4.7"
)


class VolumeRunResult(ProvedRun):
    prover_ctl: float
    prover_cpl: float
    meter_ctl: float
    meter_cpl: float


class VolumeResult(ProvingResult):
    runs: Sequence[VolumeRunResult]


def calculate(job: VolumeJob) -> VolumeResult:
    numbers = run_numbers(run.point for run in job.runs)
    runs = [_reduce(job, index, number) for index, number in enumerate(numbers)]
    groups = counted_by_point(runs, job.set_flows())
    control = job.meter.role == "control"
    points = mean_points(
        groups, (lambda count, scatter: of_one_run(count, scatter, STUDENT_TO_20)) if control else None
    )
    findings = [
        *job.prover.findings("МИ 1974, Б.1"),
        *STEADINESS.findings(job.runs, runs, job.set_flows()),
        *(each for run in runs for each in job.prover.slow_run(run, run.flow, "МИ 1974, 4.7")),
        *repeatability(job).findings(groups),
        *few_points(groups, LEAST_POINTS[job.meter.role], "МИ 1974, 6.3.1"),
    ]
    ranges = [] if verdict_of(findings) == "incomplete" else judge_ranges(job, job.meter.curve, points)
    findings += over_limit(ranges, FLOW_UNIT, limit_clause(job))
    return VolumeResult(
        verdict=verdict_of(findings), findings=findings, runs=runs, points=points, ranges=ranges
    )


def limit_clause(job: VolumeJob) -> str:
    return LIMIT_CLAUSE if job.limits.error_pct is None else _(GIVEN_LIMIT)


def repeatability(job: VolumeJob) -> Repeatability:
    return Repeatability(
        runs=RUNS[job.meter.role],
        runs_clause="МИ 1974, 6.3.4.9",
        scatter_pct=job.limits.scatter_pct or 0.02,
        scatter_clause="МИ 1974, 7.2.4" if job.limits.scatter_pct is None else _(GIVEN_LIMIT),
        outlier_clause="МИ 1974, Д.3",
    )


def judge_ranges(job: VolumeJob, curve: str, points: Sequence[ProvedPoint]) -> list[Range]:
    """Steps 7 to 27. For one point, the pooled scatter is that of step 23."""
    role: Role = "control" if curve == "points" else "working"
    limit = (job.limits.error_pct if role == job.meter.role else None) or LIMITS_PCT[role]
    sensors = (job.prover.temperature_error_c, job.meter.temperature_error_c)
    return [
        judge(
            piece,
            pooled(piece.points, STUDENT_TO_20),
            {
                "prover": job.prover.error_pct,
                "temperature": temperature_bound(piece.max_expansion(), *sensors),
                "computer": job.computer.error_pct,
            },
            role=role,
            limit_pct=limit,
            flows=piece.point_flows() if role == "control" else piece.run_flows(),
        )
        for piece in pieces(curve, points, job.reading.piecewise_factor)
    ]


def _reduce(job: VolumeJob, index: int, number: int) -> VolumeRunResult:
    """Steps 1 to 5."""
    run, prover = job.runs[index], job.prover
    oil = job.liquid.sampled() or job.liquid.measured(run, f"runs.{index + 1}")
    at_prover, at_meter = (
        (run.prover_temperature_c, run.prover_pressure_mpa),
        (run.meter_temperature_c, run.meter_pressure_mpa),
    )
    walls = prover.wall_factor(run, pressure_coefficient=0.95 if prover.kind == "pipe" else 1)
    volume = prover.base_volume(run) * walls * oil.volume_factor(*at_prover) / oil.volume_factor(*at_meter)
    return VolumeRunResult(
        point=run.point,
        run=number,
        excluded=run.excluded,
        reference=volume,
        factor=run.pulses / volume,
        flow=hourly_flow(volume, run.time_s),
        frequency_hz=run.pulses / run.time_s,
        expansion_per_c=oil.expansion(run.prover_temperature_c),
        prover_ctl=oil.temperature_factor(run.prover_temperature_c),
        prover_cpl=oil.pressure_factor(*at_prover),
        meter_ctl=oil.temperature_factor(run.meter_temperature_c),
        meter_cpl=oil.pressure_factor(*at_meter),
    )
