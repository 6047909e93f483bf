"""What a verdict needs besides errors within limits, and how much of the controller it covers."""

import re
from collections.abc import Iterator, Sequence

from fieldtool.language import N_, _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.omni.channels import SIGNALS
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.rows import Row
from fieldtool.procedures.particulars import Ambient
from fieldtool.procedures.result import Finding

MEASUREMENTS = 3  # In each of the two series; 8.3.3 to 8.3.5.
LEAST_PROVING_PULSES = 10_000  # (13), (15)
AMBIENT_RANGES = {"temperature_c": (15, 25), "humidity_pct": (30, 80), "pressure_kpa": (84, 106.7)}  # 6.1
PARTS = {
    "totals": ("8.3.3", N_("volume and mass")),
    "provings": ("8.3.4", N_("factor by a prover")),
    "comparisons": ("8.3.5", N_("factor by a master meter")),
}


def other_findings(job: OmniJob, has_checks: bool) -> Iterator[Finding]:
    controller = job.controller
    version, approved = controller.firmware, controller.approved_firmware
    if version and approved and not is_approved(version, approved):
        text = _(
            "firmware {version} is not that of the type description, {approved}",
            version=version,
            approved=approved,
        )
        yield Finding(code="firmware", effect="unfit", clause="8.2", message=text)
    if breach := ambient_breach(job.ambient):
        yield _lacking("conditions", "6.1", breach[1])
    if not has_checks:
        yield _lacking("few_runs", "8.3", _("nothing has been measured"))
    yield from _inputs(job)
    for part, (clause, name) in PARTS.items():
        rows = getattr(job, part)
        counts = (len(series) for group in _by_run(job, part) for series in series_of(group))
        if (rows or is_planned(job, part)) and min(counts, default=0) < MEASUREMENTS:
            text = _("{name}: each of the two series needs three measurements", name=_(name))
            yield _lacking("few_runs", clause, text)
    if any(row.pulses < LEAST_PROVING_PULSES for row in job.provings):
        yield _lacking("few_pulses", "8.3.4", _("a proving needs at least 10 000 pulses"))
    if omitted := left_out(job):
        text = _("only some channels are verified; left out: {names}", names="; ".join(omitted))
        yield Finding(code="partial", effect="note", clause="1.2", message=text)


def _inputs(job: OmniJob) -> Iterator[Finding]:
    scheme = job.controller.scheme
    for number, channel in enumerate(job.analog, 1):
        missing = sorted(set(SIGNALS[channel.signal].points) - {each.applied for each in channel.readings})
        if scheme > 1 and channel.verified and missing:
            points = "; ".join(map(as_given, missing))
            text = _("{name}: no reading at {points}", name=job.channel_name(number), points=points)
            yield _lacking("few_runs", "8.3.1", text)
    for number, sensor in enumerate(job.densitometers, 1):
        if (
            scheme > 2
            and sensor.verified
            and len({each.period_us for each in sensor.readings}) < MEASUREMENTS
        ):
            text = _("{name}: three periods are needed", name=job.densitometer_name(number))
            yield _lacking("few_runs", "8.3.2", text)
    for clause, first_scheme, inputs in (("8.3.1", 2, job.analog), ("8.3.2", 3, job.densitometers)):
        if scheme < first_scheme and any(each.readings for each in inputs):
            text = _("scheme {scheme} skips this clause, so its readings are not judged", scheme=scheme)
            yield Finding(code="skipped", effect="note", clause=clause, message=text)


def _by_run(job: OmniJob, part: str) -> list[list[Row]]:
    """The measurements that must make up two series by themselves."""
    rows, plan = getattr(job, part), job.plan
    if part == "totals" or not (plan and plan.every_run):
        return [rows]
    return [[row for row in rows if row.run == n] for n, run in enumerate(plan.runs, 1) if run.verified]


def _lacking(code: str, clause: str, message: str) -> Finding:
    return Finding(code=code, effect="incomplete", clause=clause, message=message)


def series_of(rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The measurements nearer the lowest density of table 4, and those nearer the highest."""
    densities = [row.density_kg_m3 for row in rows]
    middle = (min(densities, default=0) + max(densities, default=0)) / 2
    light = [row for row in rows if row.density_kg_m3 <= middle]
    return light, [row for row in rows if row.density_kg_m3 > middle]


def is_fitted(job: OmniJob, part: str) -> bool:
    """Whether the controller has this function. Without a plan, only its totals are taken for granted."""
    plan = job.plan
    fitted = {"provings": plan and plan.proving != "none", "comparisons": plan and plan.master != "none"}
    return bool(fitted.get(part, True))


def is_planned(job: OmniJob, part: str) -> bool:
    return bool(job.plan and getattr(job.plan, part) and is_fitted(job, part))


def left_out(job: OmniJob) -> list[str]:
    """What the controller has and this verification does not cover. 1.2."""
    names = [job.channel_name(number) for number, each in enumerate(job.analog, 1) if not each.verified]
    names += [job.densitometer_name(n) for n, each in enumerate(job.densitometers, 1) if not each.verified]
    runs = job.plan.runs if job.plan else []
    names += [_("meter run {run}", run=number) for number, each in enumerate(runs, 1) if not each.verified]
    for part, (_clause, name) in PARTS.items():
        if is_fitted(job, part) and not (getattr(job, part) or is_planned(job, part)):
            names.append(_(name))
    return names


def ambient_breach(ambient: Ambient) -> tuple[str, str] | None:
    """The first field outside 6.1, and what is wrong with it."""
    for name, (low, high) in AMBIENT_RANGES.items():
        value = getattr(ambient, name)
        if value is not None and not low <= value <= high:
            bounds = {"value": as_given(value), "low": as_given(low), "high": as_given(high)}
            return name, _("the ambient value {value} is outside {low} to {high}", **bounds)
    return None


def is_approved(version: str, approved: str) -> bool:
    """`approved` lists versions such as 24.75, 24.xx or 24.75+."""
    for wanted in (each.strip().casefold() for each in approved.split(";")):
        if wanted.endswith("+"):
            if _numbers(wanted) and _numbers(version) >= _numbers(wanted):
                return True
        elif re.fullmatch(re.sub("[xх]", r"[\\dxх]", re.escape(wanted)), version.casefold()):
            return True
    return False


def _numbers(version: str) -> list[int]:
    return [int(each) for each in re.findall("[0-9]+", version)]
