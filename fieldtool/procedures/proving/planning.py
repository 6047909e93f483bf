"""Which flows to prove at."""

from collections.abc import Sequence

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, settable
from fieldtool.procedures.steps.series import Plan


def even_plan(low: float | None, high: float | None, points: int = 3) -> dict[int, float]:
    assert low and high  # The form of the working range requires both.
    inner = (settable(low + (high - low) * step / (points - 1)) for step in range(1, points - 1))
    return dict(enumerate((low, *inner, high), 1))


def checked_flows(plan: Plan, least_points: int) -> list[float]:
    """The plan's flows, rising."""
    flows = sorted(plan.values())
    if not flows:
        raise InputError(_("Give at least one point"))
    if len(flows) < least_points:
        raise InputError(_("Give at least {count} points", count=least_points))
    if len(set(flows)) < len(flows):
        raise InputError(_("Two points have the same flow"))
    return flows


def require_in_range(flows: Sequence[float], low: float | None, high: float | None, slack_pct: float) -> None:
    """Points may lie outside the working range by as much as a flow may stray from its setting."""
    assert low and high
    if not (
        within(low * (1 - slack_pct / 100), flows[0]) and within(flows[-1], high * (1 + slack_pct / 100))
    ):
        text = _(
            "The points must lie in the working range, {low} to {high}",
            low=as_given(low),
            high=as_given(high),
        )
        raise InputError(text)


def require_leak_tested(flow_m3_h: float, leak_test: float | None, clause: str, field: str) -> None:
    if leak_test and flow_m3_h < leak_test:
        text = _(
            "No run may be slower than the prover's leak test, {flow} m³/h ({clause})",
            flow=as_given(leak_test),
            clause=clause,
        )
        raise InputError(text, field)


def require_prover_can_pass(flow_m3_h: float, limit: float | None, clause: str) -> None:
    if limit and flow_m3_h > limit:
        text = _("The prover's upper limit is {flow} m³/h ({clause})", flow=as_given(limit), clause=clause)
        raise InputError(text, "flow_max_m3_h")


def refuse(clause: str, breach: str | None, field: str | None = None) -> None:
    if breach:
        raise InputError(_("Not allowed by {clause}: {breach}", clause=clause, breach=breach), field)
