"""What to do next while a point still lacks good runs."""

from dataclasses import dataclass

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.series import Advice, History, Plan, SeriesResult


@dataclass(frozen=True, kw_only=True)
class SecondChance:
    """A point whose scatter is too large may lose one outlier, or be repeated, once."""

    outlier_clause: str
    repeat_clause: str
    stop_clause: str

    def advise(self, plan: Plan, result: SeriesResult, history: History, flow_unit: str) -> Advice | None:
        """The most pressing advice over all points, or None if every point is complete."""
        advice = [self._at_point(point, plan[point], result, history, flow_unit) for point in plan]
        urgency = ("stop", "exclude", "repeat", "run")
        return min(filter(None, advice), key=lambda each: urgency.index(each.action), default=None)

    def _at_point(
        self, point: int, flow: float, result: SeriesResult, history: History, unit: str
    ) -> Advice | None:
        if flaws := result.flaws(point):
            text = _("{finding}. Exclude this run and make another.", finding=flaws[0])
            return Advice("exclude", text, flaws[0].clause, flaws[0].message, point, flaws[0].run)
        if few := result.found("few_runs", point):
            text = _(
                "Point {point}: hold the flow at {flow} {unit} and make a run; {made}.",
                point=point,
                flow=as_given(flow),
                unit=_(unit),
                made=few.message,
            )
            return Advice("run", text, few.clause, point=point)
        if not (scatter := result.found("scatter", point)):
            return None
        outlier = result.found("outlier", point)
        if point in history.retried:
            reason = _(
                "at point {point}, {scatter} for the second time", point=point, scatter=scatter.message
            )
            return stop(reason, self.stop_clause, point)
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
        reason = _("the point was repeated, since {scatter}", scatter=scatter.message)
        return Advice("repeat", text, self.repeat_clause, reason, point)


def stop(reason: str, clause: str, point: int | None = None) -> Advice:
    text = _("Stop the verification: {reason} ({clause}).", reason=reason, clause=clause)
    return Advice("stop", text, clause, reason, point)
