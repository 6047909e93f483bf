"""From a job to its verdict. Section 7."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from fieldtool.language import _
from fieldtool.metrology.bounds import temperature_bound
from fieldtool.metrology.rounding import beside_limit, fixed
from fieldtool.metrology.scatter import student_95
from fieldtool.procedures.mi_1974 import conditions
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.meter import Meter
from fieldtool.procedures.mi_1974.ranges import BadSubranges, judge_ranges
from fieldtool.procedures.mi_1974.result import (
    CommonTerms,
    Range,
    TurbinePoint,
    TurbineResult,
    TurbineRunResult,
)
from fieldtool.procedures.mi_1974.runs import reduce_runs
from fieldtool.procedures.proving.points import Repeatability, counted_by_point, scatter_of
from fieldtool.procedures.result import Finding, verdict_of

# Table Д.2, by n − 1.
STUDENT = {3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306, 9: 2.262, 10: 2.228, 12: 2.179}
SCATTER_LIMIT_PCT = 0.02  # (13)


def calculate(job: TurbineJob) -> TurbineResult:
    runs = reduce_runs(job)
    groups = counted_by_point(runs, job.set_flows())
    points = [_mean(point, counted) for point, counted in groups.items() if counted]
    points.sort(key=lambda point: (point.flow, point.point))
    findings = list(_findings(job, runs, groups, points))
    if verdict_of(findings) == "incomplete":  # 7.2.9
        return TurbineResult(verdict="incomplete", findings=findings, runs=runs, points=points)

    max_expansion = max(run.expansion_per_c for run in runs if run.excluded is None)
    terms = _common_terms(job, max_expansion)
    try:
        ranges = judge_ranges(job.meter, points, terms)
    except BadSubranges as problem:
        ranges = []
        findings.append(Finding(code="subranges", effect="incomplete", clause="7.3.4", message=str(problem)))
    findings += [_over_limit(each) for each in ranges if not each.passed]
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


def _mean(point: int, runs: Sequence[TurbineRunResult]) -> TurbinePoint:
    """Formulas (11), (12) and (24)."""
    scatter = scatter_of(runs)
    student = None if scatter is None else student_95(len(runs) - 1, STUDENT)
    ratios = [run.frequency_ratio for run in runs if run.frequency_ratio is not None]
    return TurbinePoint(
        point=point,
        runs=len(runs),
        flow=fmean(run.flow for run in runs),
        factor=fmean(run.factor for run in runs),
        frequency_hz=fmean(run.frequency_hz for run in runs),
        frequency_ratio=fmean(ratios) if len(ratios) == len(runs) else None,
        s_pct=scatter,
        student=student,
        random_pct=None if scatter is None or student is None else student * scatter,
    )


def _findings(
    job: TurbineJob,
    runs: Sequence[TurbineRunResult],
    groups: Mapping[int, Sequence[TurbineRunResult]],
    points: Sequence[TurbinePoint],
) -> Iterator[Finding]:
    yield from conditions.job_findings(job, runs)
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
    for point, counted in sorted(groups.items()):
        yield from demand.findings(point, counted)
    if not groups:
        yield Finding(code="few_runs", effect="incomplete", clause="6.3.4.9", message=_("there are no runs"))
    elif len(points) == len(groups):
        flows = [point.flow for point in points]
        if breach := conditions.spacing_breach(job, flows, conditions.STEADINESS.flow_pct):
            yield Finding(code="spacing", effect="incomplete", clause="6.3.1", message=breach)


def _common_terms(job: TurbineJob, max_expansion: float) -> CommonTerms:
    """Of several certified volumes in use, the largest errors are taken."""
    used = [job.prover.section(run.detectors) for run in job.runs if run.excluded is None]
    return CommonTerms(
        prover_pct=max(section.systematic_pct for section in used if section),
        volume_pct=max(section.volume_error_pct for section in used if section),
        temperature_pct=temperature_bound(
            max_expansion, job.meter.temperature_error_c, job.prover.temperature_error_c
        ),
        computer_pct=job.computer.error_pct,
    )


def _over_limit(failed: Range) -> Finding:
    figures = {
        "error": beside_limit(failed.error_pct, failed.limit_pct, 3),
        "limit": fixed(failed.limit_pct, 2),
    }
    if failed.role == "control":
        message, point = _("error δ = {error} % is over {limit} %", **figures), failed.points[0]
    else:
        figures |= {"low": fixed(failed.flow_min, 1), "high": fixed(failed.flow_max, 1)}
        message, point = (
            _("from {low} to {high} m³/h, error δ = {error} % is over {limit} %", **figures),
            None,
        )
    return Finding(code="over_limit", effect="unfit", clause="7.6.2", message=message, point=point)
