"""What to do when the error is over its limit. 7.6.4 to 7.6.7."""

from collections.abc import Sequence
from itertools import pairwise

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed, settable
from fieldtool.procedures.mi_1974.conditions import spacing_breach
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.result import TurbineRange, TurbineResult
from fieldtool.procedures.proving.advice import stop
from fieldtool.procedures.steps.series import Advice, History

NARROWING_SHARES = (0.5, 0.4, 0.3, 0.2, 0.1)  # Of the subrange, largest first.


def advise_on_excess(job: TurbineJob, result: TurbineResult, history: History) -> Advice:
    working = result.ranges_as("working")
    failed = [each for each in working if not each.passed]
    if any(not each.passed for each in result.ranges_as("control")):
        return stop(_("the error is over its limit at a point of a control meter"), "7.6.4")
    if history.refined:
        return stop(_("the error is over its limit for the second time"), "7.6.7")
    if len(failed) == len(working):
        return stop(_("the error is over its limit throughout the working range"), "7.6.4")
    room = job.computer.max_points
    if room is None or len(job.plan) + len(failed) <= room:
        return _split(job, failed)
    if len(failed) == 1 and (advice := _narrow(job, result, failed[0])):
        return advice
    return stop(_("the error is over its limit, and the flow computer has no room for more points"), "7.6.6")


def _split(job: TurbineJob, failed: Sequence[TurbineRange]) -> Advice:
    """7.6.5: a new point in the middle of each failed subrange; of a parabola's, in its widest gap."""
    plan = job.set_flows()
    middles = []
    for each in failed:
        flows = sorted(plan[point] for point in each.points)
        low, high = max(pairwise(flows), key=lambda gap: gap[1] - gap[0])
        middles.append(settable((low + high) / 2))
    text = _(
        "The error is over its limit in {subranges} m³/h. Split there: prove at {flows} m³/h too (7.6.5).",
        subranges="; ".join(map(_span, failed)),
        flows="; ".join(map(as_given, middles)),
    )
    return Advice("refine", text, "7.6.5", plan=plan | dict(enumerate(middles, _next_point(job))))


def _narrow(job: TurbineJob, result: TurbineResult, failed: TurbineRange) -> Advice | None:
    """7.6.6: move an inner end of the subrange inwards, as far as the spacing of 6.3.1 allows."""
    plan = job.set_flows()
    outer = {result.points[0].point, result.points[-1].point}
    first, last = failed.points[0], failed.points[-1]
    # The neighbour grows, so prefer the end whose neighbour has the most error to spare.
    ends = [
        (end, other)
        for end, other in ((first, failed.points[1]), (last, failed.points[-2]))
        if end not in outer
    ]
    ends.sort(key=lambda pair: _neighbour_error(result, failed, pair[0]))
    for share in NARROWING_SHARES:
        for end, other in ends:
            flow = settable(plan[end] + (plan[other] - plan[end]) * share)
            moved = {point: plan[point] for point in plan if point != end} | {_next_point(job): flow}
            if not spacing_breach(job, list(moved.values())):
                text = _(
                    "The error is over its limit in {subrange} m³/h, and no point can be added. "
                    "Narrow it: replace point {point} by one at {flow} m³/h (7.6.6).",
                    subrange=_span(failed),
                    point=end,
                    flow=as_given(flow),
                )
                return Advice(
                    "refine", text, "7.6.6", _("the point was moved to narrow a subrange"), plan=moved
                )
    return None


def _neighbour_error(result: TurbineResult, failed: TurbineRange, point: int) -> float:
    sharing = [each for each in result.ranges_as("working") if each is not failed and point in each.points]
    return max((each.error_pct for each in sharing), default=0)


def _next_point(job: TurbineJob) -> int:
    return max([*job.set_flows(), *(run.point for run in job.runs)]) + 1


def _span(subrange: TurbineRange) -> str:
    return f"{fixed(subrange.flow_min, 0)}–{fixed(subrange.flow_max, 0)}"
