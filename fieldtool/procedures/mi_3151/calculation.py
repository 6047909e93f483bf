"""From a job to its verdict. The steps are those of appendix 2; the conditions are borrowed from МП 0933."""

from collections.abc import Sequence
from functools import partial

from fieldtool.language import _
from fieldtool.metrology import water
from fieldtool.metrology.coriolis import zero_stability_error
from fieldtool.procedures.mi_3151.job import MassJob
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
from fieldtool.procedures.proving.steadiness import Steadiness
from fieldtool.procedures.proving.tables import DEFAULT_LIMIT, GIVEN_LIMIT
from fieldtool.procedures.result import verdict_of

LIMITS_PCT = {"working": 0.25, "control": 0.20}
LEAST_POINTS = 2
REPEATABILITY = Repeatability(runs=5, runs_clause="МП 0933, 6.4.1.3")
STEADINESS = Steadiness(
    temperature_c=0.2, temperature_clause="МП 0933, 4.4.2", flow_pct=2.5, flow_clause="МП 0933, 4.4.3"
)


class MassResult(ProvingResult):
    runs: Sequence[MassRunResult]


def calculate(job: MassJob) -> MassResult:
    runs = reduce_runs(job.prover, job.runs, partial(_coefficients, job), lambda pulses, mass: pulses / mass)
    groups = counted_by_point(runs, job.set_flows())
    points = mean_points(groups)
    findings = [
        *job.prover.findings("МП 0933, 6.4.1.5.1.1"),
        *STEADINESS.findings(job.runs, runs, job.set_flows()),
        *(each for run in runs for each in job.prover.slow_run(run, run.volume_flow(), "МП 0933, 6.4.1.1")),
        *REPEATABILITY.findings(groups),
        *few_points(groups, LEAST_POINTS, "МП 0933, 6.4.1.1"),
    ]
    ranges = [] if verdict_of(findings) == "incomplete" else judge_ranges(job, "constant", points)
    clause = _(GIVEN_LIMIT) if job.limits.scatter_pct else "МП 0933, 6.4.1.5.1.3"
    if scattered := scatter_findings(ranges, scatter_limit(job), clause):
        findings, ranges = findings + scattered, []
    findings += over_limit(ranges, FLOW_UNIT, limit_clause(job))
    return MassResult(
        verdict=verdict_of(findings), findings=findings, runs=runs, points=points, ranges=ranges
    )


def error_limit(job: MassJob) -> float:
    return job.limits.error_pct or LIMITS_PCT[job.meter.role]


def limit_clause(job: MassJob) -> str:
    return _(GIVEN_LIMIT) if job.limits.error_pct else _(DEFAULT_LIMIT)


def scatter_limit(job: MassJob) -> float:
    return job.limits.scatter_pct or 0.03


def judge_ranges(job: MassJob, curve: str, points: Sequence[ProvedPoint]) -> list[Range]:
    """Steps 4 to 10."""
    max_expansion = max(point.max_expansion_per_c for point in points)
    terms = standards_terms(job.prover, job.densitometer, job.computer, max_expansion)
    stability, share = job.meter.zero_stability_t_h, job.reading.zero_stability_factor
    return [
        judge(
            piece,
            pooled(piece.points, STUDENT_TO_20),
            {**terms, "zero": zero_stability_error(stability, *piece.run_flows(), share)},
            role=job.meter.role,
            limit_pct=error_limit(job),
            flows=piece.run_flows(),
        )
        for piece in pieces(curve, points)
    ]


def _coefficients(job: MassJob, run: MassRun, key: str) -> tuple[float, float]:
    """β and γ of the oil with its water, at the densitometer's temperature. Steps 1 and 2."""
    oil, temperature = job.liquid.sampled() or job.liquid.measured(run, key), run.densitometer()[1]
    expansion, compressibility = oil.expansion(temperature), oil.compressibility(temperature)
    if (share := job.liquid.water_in(run)) is None:  # The job says nothing of water: dry oil.
        return expansion, compressibility
    of_water = water.WATER_EXPANSION
    if share > water.LITTLE_WATER_PCT:
        assert job.liquid.water_density_kg_m3 is not None
        of_water = water.brine_expansion(temperature, water.salt_content(job.liquid.water_density_kg_m3))
    return water.blend(expansion, of_water, share), water.blend(
        compressibility, water.WATER_COMPRESSIBILITY, share
    )
