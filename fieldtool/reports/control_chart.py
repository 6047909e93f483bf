"""A meter's factor over its verifications and checks, against limits drawn from its own past."""

from collections.abc import Sequence
from datetime import date
from statistics import fmean
from typing import Literal, NamedTuple, Protocol

from fieldtool.language import N_, _
from fieldtool.metrology.drift import Curve, Limits, control_limits, flat, shift_pct
from fieldtool.metrology.rounding import fixed, significant
from fieldtool.procedures.papers.document import Block, Column, Grid, Paragraph, Plot, columns

KINDS = {"verification": N_("verification"), "check": N_("meter check")}


class Past(Protocol):
    """What the chart needs of a result."""

    @property
    def kind(self) -> str: ...
    @property
    def verified_on(self) -> date: ...
    @property
    def factors(self) -> Sequence[Sequence[float]]: ...


class Plotted(NamedTuple):
    result: Past
    factor: float | None  # None if it cannot be compared with the rest.
    limits: Limits | None  # From the results before it.

    def is_beyond(self, limit: Literal["warning", "action"]) -> bool:
        if self.factor is None or self.limits is None:
            return False
        return bool(round(abs(self.factor - self.limits.centre), 9) > getattr(self.limits, limit))

    def state(self) -> str:
        if self.factor is None:
            return _("not comparable")
        if self.is_beyond("action"):
            return _("ACTION")
        if self.is_beyond("warning"):
            return _("warning")
        return _("steady") if self.limits else ""


def _curve_of(result: Past) -> Curve:
    return [(flow, factor) for _point, flow, factor in result.factors]


def _shape(results: Sequence[Past]) -> Curve:
    """How the factor depends on flow: as at the last verification. With none, it is taken as flat."""
    if verified := [result for result in results if result.kind == "verification"]:
        return _curve_of(verified[-1])
    return flat(fmean(factor for _flow, factor in _curve_of(results[-1])))


def last_shift(results: Sequence[Past], flow: float, factor: float) -> tuple[Past, float] | None:
    """The latest result that today's factor can be compared with, and the change since then in %."""
    measured = [result for result in results if result.factors]
    for result in reversed(measured):
        curve = _curve_of(result)
        if result.kind != "verification":  # A check has one flow; the shape carries it to today's.
            shape = _shape(measured)
            if (moved := shift_pct(curve, shape)) is not None:
                curve = [(at, each * (1 + moved / 100)) for at, each in shape]
        if (shift := shift_pct([(flow, factor)], curve)) is not None:
            return result, shift
    return None


def plotted(results: Sequence[Past]) -> list[Plotted]:
    """Oldest first. Factors depend on flow, so each is carried along the last verification's curve."""
    measured = [result for result in results if result.factors]
    if not measured:
        return []
    shape = _shape(measured)
    level, past, chart = fmean(factor for _flow, factor in shape), list[float](), []
    for result in measured:
        shift = shift_pct(_curve_of(result), shape)
        factor = None if shift is None else level * (1 + shift / 100)
        chart.append(Plotted(result, factor, control_limits(past)))
        # A stray check would widen the limits enough to hide the next. A verification sets a new truth.
        if factor and (result.kind == "verification" or not chart[-1].is_beyond("action")):
            past.append(factor)
    return chart


def control_chart(results: Sequence[Past]) -> list[Block]:
    chart = plotted(results)
    if not chart:
        return []
    values = [(float(place), each.factor) for place, each in enumerate(chart, 1) if each.factor]
    limits = chart[-1].limits
    offsets = (0, -limits.warning, limits.warning, -limits.action, limits.action) if limits else ()
    lines = [[(x, limits.centre + offset) for x in (0.5, len(chart) + 0.5)] for offset in offsets if limits]
    caption = _("Control chart. The lines are the newest result's centre, warning limits and action limits.")
    plot = Plot(
        caption if limits else _("Control chart"),
        _("Result No."),
        _("Factor"),
        [],
        values,
        [values, *lines],
        x_counts=True,
    )
    return [plot, Paragraph(_limits_in_words(limits)), _table(chart)]


def _limits_in_words(limits: Limits | None) -> str:
    if limits is None:
        return _("Limits need three earlier results.")
    return _(
        "Mean of the earlier results {centre}; warning at ±{warning} %, action at ±{action} %.",
        centre=significant(limits.centre, 6),
        warning=fixed(limits.warning / limits.centre * 100, 3),
        action=fixed(limits.action / limits.centre * 100, 3),
    )


def _table(chart: Sequence[Plotted]) -> Grid:
    rows = []
    last: float | None = None
    for place, each in enumerate(chart, 1):
        change = (each.factor / last - 1) * 100 if each.factor and last else None
        day, kind = f"{each.result.verified_on:%d.%m.%Y}", _(KINDS.get(each.result.kind, ""))
        rows.append([str(place), day, kind, significant(each.factor, 6), fixed(change, 3), each.state()])
        last = each.factor or last
    headings = columns(_("No."), _("Date"), _("Kind"), _("Factor"), _("Shift, %"))
    return Grid(_("Results, newest first"), [*headings, Column(_("State"), prose=True)], rows[::-1])
