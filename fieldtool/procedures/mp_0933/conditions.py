"""Table 2, the spacing of points, software and components. Each is checked if the job gives its facts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from fieldtool.fields import fields_of
from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.mp_0933.job import SystemJob
from fieldtool.procedures.mp_0933.quality import OilPassport
from fieldtool.procedures.mp_0933.system import Component, Ends, Identifier, Settings, Software
from fieldtool.procedures.proving.coriolis import MassRun, MassRunResult
from fieldtool.procedures.proving.steadiness import Steadiness, flaw
from fieldtool.procedures.result import Finding

STEADINESS = Steadiness(temperature_c=0.2, temperature_clause="4.4.2", flow_pct=2.5, flow_clause="4.4.3")
WIDEST_STEP = 0.3  # Of the top of the working range. 6.4.1.1.
LEAST_POINTS = 3
RANGES_OF_A_RUN = {
    "prover_temperature_c": "temperature_c",
    "prover_pressure_mpa": "pressure_mpa",
    "density_kg_m3": "density_kg_m3",
}


def outside(label: str, value: float, ends: Ends) -> str | None:
    if ends[0] <= value <= ends[1]:
        return None
    low, high = map(as_given, ends)
    return _(
        "“{label}” is {value}, outside the system's {low} to {high}",
        label=_(label),
        value=as_given(value),
        low=low,
        high=high,
    )


def passport_breaches(system: Settings, passport: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    """Each field at fault, and how. 4.3."""
    for name, field in fields_of(OilPassport).items():
        allowed = getattr(system, name)
        ends = allowed if isinstance(allowed, tuple) else (0, allowed)
        if name in passport and (breach := outside(field.spec.label, passport[name], ends)):
            yield name, breach


def spacing_breach(job: SystemJob, flows: Sequence[float], slack_pct: float) -> str | None:
    """6.4.1.1. `flows` rise; `slack_pct` is how far a flow may stray from its setting."""
    low, high = job.meter.flow_min_t_h, job.meter.flow_max_t_h
    if not low or not high:
        return None

    def near(flow: float, setting: float) -> bool:
        return within((flow / setting - 1) * 100, slack_pct)

    if not (near(flows[0], low) and near(flows[-1], high)):
        return _(
            "the points must reach both ends of the working range, {low} and {high} t/h",
            low=as_given(low),
            high=as_given(high),
        )
    if len(flows) == LEAST_POINTS and near(flows[1], (low + high) / 2):
        return None
    if all(within(max(0, b - a - (a + b) * slack_pct / 100), WIDEST_STEP * high) for a, b in pairwise(flows)):
        return None
    return _(
        "take both ends and the middle, or points at most {step} t/h apart", step=fixed(WIDEST_STEP * high, 1)
    )


def software_breach(identifier: Identifier) -> str:
    if identifier.matches:
        return ""
    label = _(fields_of(Software)[identifier.name].spec.label)
    return _(
        "{label} is {found}, but the type description has {approved}",
        label=label,
        found=identifier.found,
        approved=identifier.approved,
    )


def component_breach(component: Component) -> str:
    return "" if component.verified else _("{name} has no valid certificate", name=component.name())


def failed_operations(job: SystemJob) -> list[Finding]:
    """1.2: any one of these ends the verification."""
    breaches = [
        *(("software", "6.2.1", software_breach(each)) for each in job.identifiers()),
        *(("component", "6.4.2", component_breach(each)) for each in job.components.instruments),
    ]
    return [
        Finding(code=code, effect="unfit", clause=clause, message=text)
        for code, clause, text in breaches
        if text
    ]


def findings(job: SystemJob, results: Sequence[MassRunResult]) -> Iterator[Finding]:
    yield from job.prover.findings("6.4.1.5.1.1")
    yield from STEADINESS.findings(job.runs, results, job.set_flows())
    if job.system and job.quality:
        for _name, breach in passport_breaches(job.system, job.quality.plain()):
            yield Finding(code="conditions", effect="incomplete", clause="4.2", message=breach)
    for run, result in zip(job.runs, results, strict=True):
        if run.excluded is None:
            yield from _run_findings(job, run, result)


def _run_findings(job: SystemJob, run: MassRun, result: MassRunResult) -> Iterator[Finding]:
    yield from job.prover.slow_run(result, result.volume_flow(), "6.4.1.1")
    if not job.system:
        return
    for name, setting in RANGES_OF_A_RUN.items():
        if breach := outside(
            fields_of(MassRun)[name].spec.label, getattr(run, name), getattr(job.system, setting)
        ):
            yield flaw("conditions", "4.2", breach, result)
    slack = STEADINESS.flow_pct / 100  # The end points lie on the ends of the range.
    low, high = job.system.flow_t_h
    if not low * (1 - slack) <= result.flow <= high * (1 + slack):
        yield flaw("conditions", "4.2", outside("Q", round(result.flow, 2), (low, high)) or "", result)
