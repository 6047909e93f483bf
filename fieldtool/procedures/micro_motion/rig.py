"""Verification on a weighing rig, with the checks of the outputs. 6.3.6 and 7.15."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from statistics import fmean

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.prover import hourly_flow
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.micro_motion.job import CoriolisJob, Current, Outputs, Rig
from fieldtool.procedures.micro_motion.result import CoriolisResult, CoriolisRunResult
from fieldtool.procedures.micro_motion.runs import Weighing
from fieldtool.procedures.micro_motion.transfer import LIMIT_PCT
from fieldtool.procedures.proving.points import Repeatability, counted_by_point, few_points, run_numbers
from fieldtool.procedures.proving.steadiness import flaw
from fieldtool.procedures.result import Finding, verdict_of
from fieldtool.procedures.steps.series import PointResult

POINTS = 3
FLOW_TOLERANCE_PCT = 3
REPEATABILITY = Repeatability(runs=2, runs_clause="6.3.6")


def calculate(job: CoriolisJob, rig: Rig) -> CoriolisResult:
    numbers = run_numbers(run.point for run in rig.runs)
    runs = [_reduce(run, number) for run, number in zip(rig.runs, numbers, strict=True)]
    groups = counted_by_point(runs, rig.set_flows())
    points = [
        PointResult(
            point=point,
            runs=len(each),
            flow=fmean(run.flow for run in each),
            factor=fmean(run.factor for run in each),
        )
        for point, each in groups.items()
        if each
    ]
    points.sort(key=lambda each: (each.flow, each.point))
    findings = [
        Finding(code="output", effect="unfit", clause="6.3.6", message=text)
        for text in output_breaches(rig).values()
        if text
    ]
    if not findings:
        findings = [
            *_strays(job, rig, runs, points),
            *REPEATABILITY.findings(groups),
            *few_points(groups, POINTS, "6.3.6"),
        ]
    findings = findings or list(_excesses(runs))
    return CoriolisResult(verdict=verdict_of(findings), findings=findings, runs=runs, points=points)


def control_flows(job: CoriolisJob) -> list[float]:
    """Q_min, ½·Q_max and Q_max; or the middle, if the range starts too high. Empty if unknown."""
    low, high = job.meter.flow_min_t_h, job.meter.flow_max_t_h
    if not low or not high:
        return []
    return [low, high / 2 if high / 2 > low * (1 + 2 * FLOW_TOLERANCE_PCT / 100) else (low + high) / 2, high]


def mass_error(by_meter: float, by_rig: float) -> float:
    """δ in %. Formula (44)."""
    return (by_meter - by_rig) / by_rig * 100


def current_error(current: Current) -> float:
    """ΔI in mA. Formula (43), in decimals so that an error equal to its limit stays equal."""
    return float(Decimal(repr(current.read_ma)) - Decimal(repr(current.set_ma)))


def output_breaches(outputs: Outputs) -> dict[str, str]:
    """For each output that was checked, what is wrong with it, if anything."""
    breaches = {}
    if outputs.currents:
        assert outputs.current_limit_ma
        worst = max(outputs.currents, key=lambda each: abs(current_error(each)))
        figures = {
            "set": as_given(worst.set_ma),
            "error": as_given(current_error(worst)),
            "limit": as_given(outputs.current_limit_ma),
        }
        passed = within(current_error(worst), outputs.current_limit_ma)
        breaches["current"] = (
            "" if passed else _("at {set} mA the current is off by {error} mA, over {limit} mA", **figures)
        )
    if outputs.frequencies:
        wrong = next((each for each in outputs.frequencies if each.read_hz != each.set_hz), None)
        breaches["frequency"] = (
            _(
                "set to {set} Hz, the output gives {read} Hz",
                set=as_given(wrong.set_hz),
                read=as_given(wrong.read_hz),
            )
            if wrong
            else ""
        )
    return breaches


def _reduce(run: Weighing, number: int) -> CoriolisRunResult:
    return CoriolisRunResult(
        point=run.point,
        run=number,
        excluded=run.excluded,
        reference=run.rig_mass_t,
        factor=run.rig_mass_t / run.meter_mass_t,
        flow=hourly_flow(run.rig_mass_t, run.time_s),
        meter_mass_t=run.meter_mass_t,
        error_pct=mass_error(run.meter_mass_t, run.rig_mass_t),
    )


def _strays(
    job: CoriolisJob, rig: Rig, runs: Sequence[CoriolisRunResult], points: Sequence[PointResult]
) -> Iterator[Finding]:
    settings: Mapping[int, float] = rig.set_flows()
    if not settings and len(points) == len(flows := control_flows(job)):
        settings = {point.point: flow for point, flow in zip(points, flows, strict=True)}
    for run in runs:
        offset = (run.flow / settings[run.point] - 1) * 100 if run.point in settings else 0
        if run.excluded is None and not within(offset, FLOW_TOLERANCE_PCT):
            change = beside_limit(abs(offset), FLOW_TOLERANCE_PCT, 1)
            message = _(
                "flow strayed by {change} % from its setting, over {limit} %",
                change=change,
                limit=FLOW_TOLERANCE_PCT,
            )
            yield flaw("unsteady_flow", "6.3.6", message, run)


def _excesses(runs: Sequence[CoriolisRunResult]) -> Iterator[Finding]:
    """They name no run, since a finding that does would let that run be excluded freely."""
    for run in runs:
        if run.excluded is None and run.error_pct is not None and not within(run.error_pct, LIMIT_PCT):
            message = _(
                "error δ = {error} % is over {limit} %",
                error=beside_limit(run.error_pct, LIMIT_PCT, 3),
                limit=as_given(LIMIT_PCT),
            )
            yield Finding(code="over_limit", effect="unfit", clause="7.16", message=message, point=run.point)
