"""The series of runs: excluding them, changing the points, and carrying out the advice."""

from fieldtool.errors import InputError
from fieldtool.guide.draft import plan_rows
from fieldtool.guide.series.recorder import SeriesRecorder
from fieldtool.guide.series.view import SeriesView
from fieldtool.language import _, speaking
from fieldtool.procedures.steps.series import Plan

__all__ = ["SeriesGuide", "SeriesView"]


class SeriesGuide(SeriesRecorder):
    def require_excludable(self, index: int) -> None:
        """Any run that broke the conditions may go; of the others, one a point."""
        result = self.view().result
        run = result.runs[index]
        if run.excluded:
            raise InputError(_("This run is already excluded"))
        history = self._progress.history
        if not result.flaws(run.point, run.run) and run.point in history.struck | history.retried:
            raise InputError(_("Point {point} has used its one exclusion", point=run.point))

    def exclude(self, index: int, reason: str) -> None:
        with self._guide.lock:
            self.require_excludable(index)
            result = self.view().result
            run = result.runs[index]
            flawed = bool(result.flaws(run.point, run.run))
            judged = not flawed and not result.found("few_runs", run.point)
            over_scatter = judged and result.found("scatter", run.point) is not None
            self._note(
                "excluded",
                indices=[index],
                reason=reason,
                point=run.point,
                flawed=flawed,
                over_scatter=over_scatter,
            )

    def replan(self, plan: Plan) -> None:
        with self._guide.lock:
            view = self.view()
            for point in view.plan.keys() - plan.keys():
                if view.counted(point):
                    raise InputError(_("Point {point} has runs, so it cannot be removed", point=point))
            self.rules.check_plan(view.job, plan)
            self._note("planned", plan=plan_rows(plan))

    def follow_advice(self) -> None:
        with self._guide.lock:
            with speaking("ru"):  # The reasons go on the protocol.
                view = self.view()
                advice = view.advice
            reason = f"{advice.reason} ({advice.clause})"
            match advice.action:
                case "exclude":
                    numbers = [(run.point, run.run) for run in view.result.runs]
                    self.exclude(numbers.index((advice.point or 0, advice.run or 0)), reason)
                case "repeat":
                    points = [advice.point] if advice.point else view.plan
                    indices = [index for point in points for index in view.counted(point)]
                    self._note("repeated", indices=indices, point=advice.point, reason=reason)
                case "refine":
                    dropped = [
                        index
                        for point in view.plan.keys() - advice.plan.keys()
                        for index in view.counted(point)
                    ]
                    self._note("refined", plan=plan_rows(advice.plan), indices=dropped, reason=reason)
                case "stop":
                    self._note("failed", clause=advice.clause, reason=advice.reason)
