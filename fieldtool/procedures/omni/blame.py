"""Finds the channel behind a failed check. The verdict never depends on it."""

from collections.abc import Sequence

from fieldtool.language import _
from fieldtool.metrology.rounding import fixed, significant
from fieldtool.procedures.omni.budget import Share
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import Check
from fieldtool.procedures.omni.rows import Comparison, Proving, Row, Total

# An input is named once it is further off than its own limit in table 1 allows.
ANALOG_SUSPECT, DENSITY_SUSPECT = 1e-3, 2e-5


def subject(failed: Sequence[Check], row: Row) -> str:
    """The measurement, with the meter runs that are themselves over the limit."""
    number, runs = failed[0].path.rpartition(".")[2], [check.run for check in failed]
    if isinstance(row, Total):
        name = _("totals, measurement {number}", number=number)
        runs = [row.runs[0].run] if len(row.runs) == 1 else runs
    else:
        assert isinstance(row, Proving | Comparison)
        name, runs = _("proving, measurement {number}", number=number), [row.run]
        if isinstance(row, Comparison):
            name = _("master meter, measurement {number}", number=number)
    return ", ".join([name, *(_("meter run {run}", run=run) for run in runs if run)])


def by_terms(
    job: OmniJob, check: Check, shares: Sequence[Share], density: Sequence[tuple[float, int]]
) -> str:
    """The input whose term outweighs the deviation itself."""
    if check.passed:
        return ""
    terms = [(share.error_pct, job.channel_name(share.channel)) for share in shares]
    terms += [(abs(error), job.densitometer_name(number)) for error, number in density]
    size, name = max(terms, default=(0, ""))
    if size <= abs(check.deviation_pct):
        return ""
    return _("the largest term, {size} %, comes from {name}", size=fixed(size, 4), name=name)


def by_inputs(job: OmniJob, row: Row) -> str:
    """The driven inputs that showed something other than what was applied."""
    suspects = []
    for shown in row.inputs:
        if shown.channel and shown.channel <= len(job.analog):
            channel = job.analog[shown.channel - 1]
            name, allowed = job.channel_name(shown.channel), ANALOG_SUSPECT * (channel.high - channel.low)
        elif shown.densitometer and shown.densitometer <= len(job.densitometers):
            name, allowed = job.densitometer_name(shown.densitometer), DENSITY_SUSPECT * shown.applied
        else:
            continue
        if abs(shown.read - shown.applied) > allowed:
            read, applied = significant(shown.read, 6), significant(shown.applied, 6)
            suspects.append(_("{name} showed {read} for {applied}", name=name, read=read, applied=applied))
    return "; ".join(suspects)
