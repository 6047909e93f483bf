"""The series of runs: recording them, and carrying out the advice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from fieldtool.errors import InputError
from fieldtool.fields import from_file, from_form
from fieldtool.guide.draft import plan_rows, with_runs
from fieldtool.guide.progress import Progress, SeriesProgress
from fieldtool.language import _, speaking
from fieldtool.metrology.prover import flow_correction
from fieldtool.procedures.procedure import AnyProcedure
from fieldtool.procedures.series import Advice, Plan, RunResult, SeriesResult
from fieldtool.procedures.steps import Series

Values = Mapping[str, Any]


class Verification(Protocol):
    """What a series needs of its guide."""

    procedure: AnyProcedure
    progress: Progress
    draft: dict[str, Any]
    lock: Any

    def note(self, kind: str, **data: Any) -> None: ...

    def require_valid_standards(self) -> None: ...


@dataclass(frozen=True)
class SeriesView:
    """A consistent picture of the series at one moment."""

    job: Any
    plan: Plan  # By rising flow.
    runs: Sequence[Values]  # As recorded; `result.runs` is in the same order.
    result: SeriesResult
    advice: Advice

    def counted(self, point: int) -> list[int]:
        return [
            index for index, run in enumerate(self.result.runs) if run.point == point and not run.excluded
        ]


class SeriesGuide:
    def __init__(self, guide: Verification, step: Series) -> None:
        self._guide, self.step, self.rules = guide, step, step.rules

    @property
    def _progress(self) -> SeriesProgress:
        return self._guide.progress.series[self.step.id]

    def view(self) -> SeriesView:
        with self._guide.lock:
            plan, runs, history = self._plan(), self._progress.runs, self._progress.history
            job = self._job(plan, runs)
        result = self.rules.calculate(job)
        return SeriesView(job, plan, runs, result, self.rules.advise(job, result, history))

    def flow_correction(self, point: int) -> float | None:
        """What turns the meter's live flow into the true one, once a preliminary run has measured it."""
        return self._progress.corrections.get(point)

    def require_runnable(self) -> None:
        """Call before launching or typing a run. A run that has been made is recorded regardless."""
        self._guide.require_valid_standards()
        if (advice := self.view().advice).action == "stop":
            raise InputError(advice.text)

    # Recording

    def record_typed(self, point: int, typed: Values, preliminary: bool = False) -> RunResult:
        self.require_runnable()
        return self._record(point, [typed], "keyboard", preliminary)

    def record_read(
        self, point: int, readings: Sequence[Mapping[str, float]], source: str, preliminary: bool = False
    ) -> RunResult:
        """Readings that cannot be used are kept in the journal all the same."""
        try:
            job = self.view().job
            runs = [self.rules.from_device(job, reading) for reading in readings]
            return self._record(point, runs, source, preliminary)
        except InputError as error:
            kept = [{name: repr(value) for name, value in reading.items()} for reading in readings]
            self._guide.note("rejected", step=self.step.id, point=point, readings=kept, cause=str(error))
            raise InputError(_("The run was not counted. {cause}", cause=error)) from None

    def _record(self, point: int, given: Sequence[Values], source: str, preliminary: bool) -> RunResult:
        with self._guide.lock:
            plan = self._plan()
            if point not in plan:
                raise InputError(_("Point {point} is not in the plan", point=point))
            runs = [self._checked({**values, "point": point, "source": source}) for values in given]
            computed: RunResult = self.rules.calculate(self._job(plan, [*self._progress.runs, *runs])).runs[
                -1
            ]
            if not preliminary:
                self._note("runs", runs=runs, source=source, plan=plan_rows(plan))
            elif by_meter := runs[-1].get("meter_flow_m3_h"):
                correction = flow_correction(by_meter, computed.flow)
                self._note(
                    "preliminary",
                    point=point,
                    runs=runs,
                    source=source,
                    correction=correction,
                    flow=computed.flow,
                )
            else:
                self._note("rehearsed", point=point, runs=runs, source=source)
            return computed

    def require_correctable(self, index: int) -> None:
        run = self._progress.runs[index]
        if run.get("source") != "keyboard" or run.get("excluded"):
            raise InputError(_("Only a typed run that still counts can be corrected"))

    def correct(self, index: int, typed: Values, reason: str) -> None:
        """Mend a typing slip. The journal keeps both versions."""
        with self._guide.lock:
            self.require_correctable(index)
            runs = list(self._progress.runs)
            runs[index] = self._checked({**typed, "point": runs[index]["point"], "source": "keyboard"})
            self.rules.calculate(self._job(self._plan(), runs))
            self._note("corrected", index=index, run=runs[index], reason=reason)

    # Deciding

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
        with self._guide.lock, speaking("ru"):  # The reasons go on the protocol.
            view = self.view()
            advice = view.advice
            reason = f"{advice.reason} ({advice.clause})"
            match advice.action:
                case "exclude":
                    numbers = [(run.point, run.run) for run in view.result.runs]
                    self.exclude(numbers.index((advice.point or 0, advice.run or 0)), reason)
                case "repeat":
                    self._note(
                        "repeated", indices=view.counted(advice.point or 0), point=advice.point, reason=reason
                    )
                case "refine":
                    dropped = [
                        index
                        for point in view.plan.keys() - advice.plan.keys()
                        for index in view.counted(point)
                    ]
                    self._note("refined", plan=plan_rows(advice.plan), indices=dropped, reason=reason)
                case "stop":
                    self._note("failed", clause=advice.clause, reason=advice.reason)

    def _plan(self) -> Plan:
        return self._progress.plan or dict(enumerate(self.rules.suggest_flows(self._job({}, [])), 1))

    def _job(self, plan: Plan, runs: Sequence[Values]) -> Any:
        return from_file(self._guide.procedure.job_model, with_runs(self._guide.draft, self.step, plan, runs))

    def _checked(self, values: Values) -> dict[str, Any]:
        asked = self.rules.typed_fields(self._job({}, []))
        required = [name for name in asked if asked[name]]
        return from_form(self.rules.run_model, values, required).plain()

    def _note(self, kind: str, **data: Any) -> None:
        self._guide.note(kind, step=self.step.id, **data)
