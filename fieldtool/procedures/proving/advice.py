"""What to do next while a point still lacks good runs."""

from collections.abc import Iterable
from dataclasses import dataclass

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.proving.outlook import with_other_curves
from fieldtool.procedures.proving.points import suspect
from fieldtool.procedures.proving.study import Study
from fieldtool.procedures.steps.series import Advice, History, Plan, SeriesResult


@dataclass(frozen=True, kw_only=True)
class SecondChance:
    """A point whose scatter is too large may lose one outlier, or be repeated, once."""

    outlier_clause: str
    repeat_clause: str
    stop_clause: str
    once: bool = True  # If not, the document never gives a point up: it is repeated until it holds.

    def advise(self, plan: Plan, result: SeriesResult, history: History, flow_unit: str) -> Advice | None:
        """The most pressing advice over all points, or None if every point is complete."""
        return most_pressing(
            gather_runs(point, plan[point], result, flow_unit) or self._on_scatter(point, result, history)
            for point in plan
        )

    def _on_scatter(self, point: int, result: SeriesResult, history: History) -> Advice | None:
        if not (scatter := result.found("scatter", point)):
            return None
        outlier = result.found("outlier", point)
        if self.once and point in history.retried:
            reason = _(
                "at point {point}, {scatter} for the second time", point=point, scatter=scatter.message
            )
            return stop(reason, self.stop_clause, point)
        if not self.once and point in history.struck | history.retried:
            outlier = None  # Its one exclusion is spent.
        if outlier and point in history.struck:
            return stop(_("point {point} has a second outlier", point=point), self.outlier_clause, point)
        if outlier:
            text = _("{finding}. Exclude it and make another run; only one may go.", finding=outlier)
            return Advice("exclude", text, self.outlier_clause, outlier.message, point, outlier.run)
        text = _(
            "{finding}, and no single run is to blame. Look for leaks, gas or unsteady flow, "
            "then repeat the point. It may be repeated once.",
            finding=scatter,
        )
        if odd := suspect([run for run in result.runs if run.point == point and not run.excluded]):
            text = _(
                "{finding}. Run {run} stands apart, but Grubbs' floor of 0.001 hides it. "
                "Find the cause, then repeat the point. It may be repeated once.",
                finding=scatter,
                run=odd.run,
            )
        if not self.once:
            text = _("{finding}. Remove the cause, then repeat the point.", finding=scatter)
            text += " " + _("Its run {run} stands apart.", run=odd.run) if odd else ""
        reason = _("the point was repeated, since {scatter}", scatter=scatter.message)
        return Advice("repeat", text, self.repeat_clause, reason, point)


def most_pressing(advice: Iterable[Advice | None]) -> Advice | None:
    urgency = ("stop", "exclude", "repeat", "run")
    return min(filter(None, advice), key=lambda each: urgency.index(each.action), default=None)


def gather_runs(point: int, flow: float, result: SeriesResult, unit: str) -> Advice | None:
    """None once the point has enough runs that kept to the conditions."""
    if flaws := result.flaws(point):
        text = _("{finding}. Exclude this run and make another.", finding=flaws[0])
        return Advice("exclude", text, flaws[0].clause, flaws[0].message, point, flaws[0].run)
    few = result.found("few_runs", point)
    return make_run(point, flow, unit, few.message, few.clause) if few else None


def make_run(point: int, flow: float, unit: str, made: str, clause: str) -> Advice:
    text = _(
        "Point {point}: hold the flow at {flow} {unit} and make a run; {made}.",
        point=point,
        flow=as_given(flow),
        unit=_(unit),
        made=made,
    )
    return Advice("run", text, clause, point=point)


def over_the_limit(result: SeriesResult, study: Study | None) -> Advice | None:
    """For a document that gives an unfit meter no second chance."""
    excess = next((each for each in result.findings if each.effect == "unfit"), None)
    return with_other_curves(stop(excess.message, excess.clause, excess.point), study) if excess else None


def stop(reason: str, clause: str, point: int | None = None) -> Advice:
    text = _("Stop the verification: {reason} ({clause}).", reason=reason, clause=clause)
    return Advice("stop", text, clause, reason, point)
