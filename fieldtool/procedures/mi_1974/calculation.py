"""From a job to its verdict. Section 7."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from fieldtool.metrology.bounds import temperature_bound
from fieldtool.procedures.mi_1974 import conditions
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.meter import Meter
from fieldtool.procedures.mi_1974.ranges import dispersion, judge_ranges
from fieldtool.procedures.mi_1974.result import (
    CommonTerms,
    TurbinePoint,
    TurbineResult,
    TurbineRunResult,
)
from fieldtool.procedures.mi_1974.runs import reduce_runs
from fieldtool.procedures.proving.points import Repeatability, counted_by_point, mean_points
from fieldtool.procedures.proving.ranges import UnsuitableCurve, over_limit
from fieldtool.procedures.proving.result import ProvedPoint
from fieldtool.procedures.result import Finding, verdict_of

SCATTER_LIMIT_PCT = 0.02  # (13)


def calculate(job: TurbineJob) -> TurbineResult:
    runs = reduce_runs(job)
    groups = counted_by_point(runs, job.set_flows())
    points = [_with_ratio(point, groups[point.point]) for point in mean_points(groups, dispersion)]
    findings = list(_findings(job, runs, groups, points))
    if verdict_of(findings) == "incomplete":  # 7.2.9
        return TurbineResult(verdict="incomplete", findings=findings, runs=runs, points=points)

    max_expansion = max(run.expansion_per_c for run in runs if run.excluded is None)
    terms = _common_terms(job, max_expansion)
    try:
        ranges = judge_ranges(job.meter, points, terms)
    except UnsuitableCurve as problem:
        ranges = []
        findings.append(Finding(code="subranges", effect="incomplete", clause="7.3.4", message=str(problem)))
    findings += over_limit(ranges, "m³/h", "7.6.2")
    return TurbineResult(
        verdict=verdict_of(findings),
        findings=findings,
        runs=runs,
        points=points,
        terms=terms,
        max_expansion_per_c=max_expansion,
        ranges=ranges,
    )


def runs_needed(meter: Meter) -> int:
    """6.3.4.9, whose note spares one run where the curve is four parabolas."""
    return (5 if meter.role == "working" else 7) - (len(meter.parabolas) == 4)


def _with_ratio(point: ProvedPoint, runs: Sequence[TurbineRunResult]) -> TurbinePoint:
    ratios = [run.frequency_ratio for run in runs if run.frequency_ratio is not None]
    return TurbinePoint(**dict(point), frequency_ratio=fmean(ratios) if len(ratios) == len(runs) else None)


def _findings(
    job: TurbineJob,
    runs: Sequence[TurbineRunResult],
    groups: Mapping[int, Sequence[TurbineRunResult]],
    points: Sequence[TurbinePoint],
) -> Iterator[Finding]:
    yield from conditions.job_findings(job, runs)
    yield from conditions.STEADINESS.findings(job.runs, runs, job.set_flows())
    for run, result in zip(job.runs, runs, strict=True):
        if run.excluded is None:
            yield from conditions.run_findings(job, run, result)
    demand = Repeatability(
        runs=runs_needed(job.meter),
        runs_clause="6.3.4.9",
        scatter_pct=SCATTER_LIMIT_PCT,
        scatter_clause="7.2.4",
        outlier_clause="Д.3",
    )
    yield from demand.findings(groups)
    if groups and len(points) == len(groups):
        flows = [point.flow for point in points]
        if breach := conditions.spacing_breach(job, flows, conditions.STEADINESS.flow_pct):
            yield Finding(code="spacing", effect="incomplete", clause="6.3.1", message=breach)


def _common_terms(job: TurbineJob, max_expansion: float) -> CommonTerms:
    """Of several certified volumes in use, the largest errors are taken."""
    indices = {job.prover.section_index(run.detectors) for run in job.runs if run.excluded is None}
    used = [section for index, section in enumerate(job.prover.sections()) if index in indices]
    return CommonTerms(
        prover_pct=max(section.systematic_pct for section in used),
        volume_pct=max(section.volume_error_pct for section in used),
        temperature_pct=temperature_bound(
            max_expansion, job.meter.temperature_error_c, job.prover.temperature_error_c
        ),
        computer_pct=job.computer.error_pct,
    )
