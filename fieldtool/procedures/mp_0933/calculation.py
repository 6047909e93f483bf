"""From a job to its verdict. 6.4."""

from collections.abc import Sequence
from functools import partial

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.coriolis import mass_factor, zero_stability_error
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.mp_0933 import conditions
from fieldtool.procedures.mp_0933.job import Meter, SystemJob
from fieldtool.procedures.proving.coriolis import (
    FLOW_UNIT,
    MassRun,
    MassRunResult,
    reduce_runs,
    standards_terms,
)
from fieldtool.procedures.proving.points import Repeatability, counted_by_point, few_points, mean_points
from fieldtool.procedures.proving.pooled_scatter import scatter_findings
from fieldtool.procedures.proving.ranges import STUDENT_TO_20, judge, over_limit, pieces, pooled
from fieldtool.procedures.proving.result import ProvedPoint, ProvingResult, Range
from fieldtool.procedures.result import Finding, verdict_of

STUDENT = STUDENT_TO_20 | dict(enumerate((2.080, 2.07, 2.07, 2.06, 2.06, 2.06, 2.05, 2.05), 21))  # Table 4.
SCATTER_LIMIT_PCT = 0.03  # (14), (21)
REPEATABILITY = Repeatability(runs=5, runs_clause="6.4.1.3")


class SystemResult(ProvingResult):
    runs: Sequence[MassRunResult]
    flow_cal: float | None = None  # The new calibration factor.
    gross_error_pct: float | None = None
    net_error_pct: float | None = None


def calculate(job: SystemJob) -> SystemResult:
    meter = job.meter
    runs = reduce_runs(job.prover, job.runs, partial(_coefficients, job), partial(_factor, meter))
    groups = counted_by_point(runs, job.set_flows())
    points = mean_points(groups)
    if failed := conditions.failed_operations(job):
        return SystemResult(verdict="unfit", findings=failed, runs=runs, points=points)
    findings = [
        *conditions.findings(job, runs),
        *REPEATABILITY.findings(groups),
        *few_points(groups, conditions.LEAST_POINTS, "6.4.1.1"),
    ]
    flows, slack = [point.flow for point in points], conditions.STEADINESS.flow_pct
    if verdict_of(findings) == "fit" and (breach := conditions.spacing_breach(job, flows, slack)):
        findings.append(Finding(code="spacing", effect="incomplete", clause="6.4.1.1", message=breach))
    ranges = [] if verdict_of(findings) == "incomplete" else judge_ranges(job, meter.curve, points)
    findings += scatter_findings(
        ranges, SCATTER_LIMIT_PCT, "6.4.1.5.1.3" if meter.factor == "kf" else "6.4.1.5.1.2"
    )
    if verdict_of(findings) == "incomplete":
        return SystemResult(verdict="incomplete", findings=findings, runs=runs, points=points)

    gross = max(each.error_pct for each in ranges)  # 6.4.3
    net = job.quality.net_error(gross) if job.quality else None
    findings += over_limit(ranges, FLOW_UNIT, "6.4.1.5.5") + _net_findings(net, job.limits().net_limit_pct)
    installed, mean = meter.installed_flow_cal, ranges[0].factor
    return SystemResult(
        verdict=verdict_of(findings),
        findings=findings,
        runs=runs,
        points=points,
        ranges=ranges,
        flow_cal=installed * mean if installed and mean else None,  # (16)
        gross_error_pct=gross,
        net_error_pct=net,
    )


def judge_ranges(job: SystemJob, curve: str, points: Sequence[ProvedPoint]) -> list[Range]:
    """Formulas (23) to (37)."""
    max_expansion = max(point.max_expansion_per_c for point in points)
    terms = standards_terms(job.prover, job.densitometer, job.computer, max_expansion)
    return [
        judge(
            piece,
            pooled(piece.points, STUDENT),
            {**terms, "zero": zero_stability_error(job.meter.zero_stability(), *piece.point_flows())},
            role="working",
            limit_pct=job.limits().gross_limit_pct,
            flows=piece.point_flows(),
        )
        for piece in pieces(curve, points)
    ]


def _coefficients(job: SystemJob, run: MassRun, key: str) -> tuple[float, float]:
    oil, temperature = job.liquid.measured(run, key), run.densitometer()[1]
    return oil.expansion(temperature), oil.compressibility(temperature)


def _factor(meter: Meter, pulses: float, mass: float) -> float:
    """KF by (17), or MF by (10) and (11)."""
    if meter.factor == "kf":
        return pulses / mass
    configured = meter.configured_k()
    assert configured
    return mass_factor(mass, pulses / configured, meter.installed_mf)


def _net_findings(net: float | None, limit: float) -> list[Finding]:
    if net is None:
        message = _("the job gives no quality of the oil, so the error in net mass is not judged")
        return [Finding(code="no_quality", effect="note", clause="6.4.4", message=message)]
    if within(net, limit):
        return []
    message = _(
        "the error in net mass, {error} %, is over {limit} %",
        error=beside_limit(net, limit, 3),
        limit=as_given(limit),
    )
    return [Finding(code="over_limit", effect="unfit", clause="6.4.4", message=message)]
