"""The list of checks for one controller, and the refusal of a plan that could not end in a verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from fieldtool.errors import InputError
from fieldtool.language import _, current
from fieldtool.procedures.omni import flow_tasks, signals
from fieldtool.procedures.omni.budget import needs
from fieldtool.procedures.omni.channels import PLACE_OF, POSITIONS, ROLES, Position
from fieldtool.procedures.omni.completeness import PARTS, is_planned
from fieldtool.procedures.omni.configuration import Plan
from fieldtool.procedures.omni.input_tasks import Planned, analog_tasks, density_tasks
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.rules import Rule
from fieldtool.procedures.omni.sections import COMPARISONS, PROVINGS, TOTALS
from fieldtool.procedures.omni.stimulus import terminal

PROVES = {"provings": flow_tasks.proving_tasks, "comparisons": flow_tasks.comparison_tasks}
HIGHEST_PRESSURE_MPA = 12


@dataclass(frozen=True)
class _Asked:
    """Equal for equal jobs, in one language."""

    key: tuple[str, str]
    job: OmniJob = field(compare=False)


def planned(job: OmniJob) -> Sequence[Planned]:
    """In the order of 8.3. The guide asks for the same plan several times with each measurement."""
    return _planned(_Asked((job.model_dump_json(), current()), job))


@lru_cache(maxsize=4)
def _planned(asked: _Asked) -> Sequence[Planned]:
    job = asked.job
    plan, scheme = _complete_plan(job), job.controller.scheme
    tasks = [*(analog_tasks(job) if scheme > 1 else ()), *(density_tasks(job) if scheme > 2 else ())]
    both = signals.two_series(job)
    if is_planned(job, "totals"):
        tasks += [task for series in both for task in flow_tasks.total_tasks(job, plan, series)]
    for part, make in PROVES.items():
        for run in flow_tasks.proved_runs(plan) if is_planned(job, part) else ():
            tasks += [task for series in both for task in make(job, plan, series, run)]
    if not tasks:
        raise InputError(_("This leaves nothing to check"))
    return tasks


def without_signal(job: OmniJob) -> list[str]:
    """Inputs that no check drives, such as viscosity in scheme 1, or a second densitometer in 1 and 2."""
    driven = {end for each in planned(job) for signal in each.task.signals for end in signal.terminals}
    analog = [n for n, each in enumerate(job.analog, 1) if each.verified and terminal(job, n) not in driven]
    sensors = [
        n for n, each in enumerate(job.densitometers, 1) if each.verified and f"density_{n}" not in driven
    ]
    return [*map(job.channel_name, analog), *map(job.densitometer_name, sensors)]


def check_series(job: OmniJob) -> None:
    """The pressures must be ones that a measurement can hold, in whatever unit they were given."""
    low, high = signals.two_series(job)
    pressures = [
        job.in_mpa(each.pressure_at(place, job)) for each in (low, high) for place in signals.STEPS_INWARD
    ]
    if not all(0 <= pressure <= HIGHEST_PRESSURE_MPA for pressure in pressures):
        raise InputError(_("The pressures must lie within 0 to 12 MPa: check their unit"), "pressure_max")
    if high.temperature - low.temperature < 1 or high.density - low.density < 1:
        raise InputError(_("The two series must differ by at least 1 °C and 1 kg/m³"), "temperature_max_c")


def _complete_plan(job: OmniJob) -> Plan:
    plan = job.plan
    fitted = plan and plan.densitometers + plan.prover_densitometer
    if not (plan and plan.meter and plan.flow_m3_h and job.liquid) or fitted != len(job.densitometers):
        raise InputError(_("An earlier step is not filled in"))
    if is_planned(job, "provings") and not job.prover:
        raise InputError(_("An earlier step is not filled in"))
    check_liquid(job)
    check_series(job)
    if any(is_planned(job, part) for part in PARTS) and not flow_tasks.verified_runs(plan):
        raise InputError(_("Totals and factors need a meter run that is to be verified"), "totals")
    if plan.totals and not flow_tasks.totalled(plan):
        raise InputError(_("Name at least one quantity that it totals"), "volume")
    for part, rule in _rules(job, plan):
        _require_channels(job, rule.clause, part, *needs(job, rule))
    for sensor in job.densitometers:
        if sensor.verified and job.controller.scheme == 3:
            roles = [f"{PLACE_OF[sensor.position]}_{quantity}" for quantity in ("temperature", "pressure")]
            _require_channels(job, "8.3.2", None, roles, [])
    return plan


def check_liquid(job: OmniJob) -> None:
    if job.liquid and job.controller.algorithm != "api2007" and job.liquid.base_density_kg_m3 is None:
        raise InputError(_("This algorithm needs the product's density at t_r"), "base_density_kg_m3")


def _rules(job: OmniJob, plan: Plan) -> Iterator[tuple[str, Rule]]:
    key = job.controller.algorithm, str(plan.meter)
    if plan.totals:
        yield from (("totals", TOTALS[key][name]) for name in flow_tasks.totalled(plan))
    for part, variants in (
        ("provings", PROVINGS[key]),
        ("comparisons", COMPARISONS.get((*key, plan.master))),
    ):
        if variants and is_planned(job, part):
            if not (rule := variants.having if plan.prover_densitometer else variants.lacking):
                clause = variants.having.clause
                raise InputError(
                    _("Section {clause} needs a densitometer at the prover", clause=clause), part
                )
            yield part, rule


def _require_channels(
    job: OmniJob, clause: str, blamed: str | None, roles: list[str], positions: list[Position]
) -> None:
    verified = {channel.role for channel in job.analog if channel.verified}
    missing = [_(ROLES[role]) for role in roles if role not in verified]
    missing += [
        _("the densitometer {position}", position=_(POSITIONS[position]))
        for position in positions
        if not any(each.verified for each in job.densitometers_at(position).values())
    ]
    if missing:
        text = _(
            "Section {clause} needs these channels to be verified too: {names}",
            clause=clause,
            names=", ".join(missing),
        )
        raise InputError(text, blamed)
