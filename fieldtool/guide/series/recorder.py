"""Recording the runs of a series, from a device, a table or the keyboard."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from fieldtool.errors import InputError
from fieldtool.fields import from_file, from_form
from fieldtool.guide.draft import plan_rows, with_runs
from fieldtool.guide.progress import Progress
from fieldtool.guide.series.progress import SeriesProgress
from fieldtool.guide.series.table import plan_for_table, read_table
from fieldtool.guide.series.view import SeriesView
from fieldtool.importing.doubts import question_run
from fieldtool.importing.text import Source
from fieldtool.language import _
from fieldtool.metrology.prover import flow_correction
from fieldtool.procedures.procedure import AnyProcedure
from fieldtool.procedures.steps.kinds import Series
from fieldtool.procedures.steps.series import Plan, RunResult, SeriesResult

Values = Mapping[str, Any]


class Verification(Protocol):
    """What a series needs of its guide."""

    procedure: AnyProcedure
    progress: Progress
    draft: dict[str, Any]
    lock: Any

    def note(self, kind: str, **data: Any) -> None: ...

    def require_valid_standards(self) -> None: ...


class SeriesRecorder:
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
        needed = self.rules.runs_needed(job)
        return SeriesView(job, plan, runs, result, self.rules.advise(job, result, history), needed)

    def flow_correction(self, point: int) -> float | None:
        """What turns the meter's live flow into the true one, once a preliminary run has measured it."""
        return self._progress.corrections.get(point)

    def awaits_flow_check(self, point: int) -> bool:
        """Whether the next run at this point can only be a preliminary one."""
        if self.rules.flow_check_pct is None:
            return False
        view = self.view()
        return self.rules.awaits_flow_check(view.plan, point, view.result, self._progress.history)

    def require_runnable(self) -> None:
        """Call before launching or typing a run. A run that has been made is recorded regardless."""
        self._guide.require_valid_standards()
        if (advice := self.view().advice).action == "stop":
            raise InputError(advice.text)

    def record_typed(self, point: int, typed: Values, preliminary: bool = False) -> RunResult:
        self.require_runnable()
        return self._record(point, [typed], "keyboard", preliminary)

    def record_read(
        self, point: int, readings: Sequence[Mapping[str, float]], source: str, preliminary: bool = False
    ) -> RunResult:
        """Readings that cannot be used are kept in the journal all the same."""
        try:
            job = self.view().job
            runs = [self.rules.from_device(job, point, reading) for reading in readings]
            return self._record(point, runs, source, preliminary)
        except InputError as error:
            kept = [{name: repr(value) for name, value in reading.items()} for reading in readings]
            self._guide.note("rejected", step=self.step.id, point=point, readings=kept, cause=str(error))
            raise InputError(_("The run was not counted. {cause}", cause=error)) from None

    def record_table(self, table: Source) -> str:
        """Takes all of the table's runs or none, and says what it took."""
        with self._guide.lock:
            self.require_runnable()
            view = self.view()
            runs = read_table(table, self.rules.run_model, view.runs)
            # By themselves, so that an error counts the runs as the table does.
            computed = self._calculate(view.plan, runs).runs
            empty = {run.point for run in computed if not view.counted(run.point)}
            plan = plan_for_table(self.rules, view, computed, empty)
            simulated = any(run["source"] == "simulator" for run in runs)
            source = "simulator" if simulated else "table"
            self._calculate(plan, [*view.runs, *runs])
            self._note("runs", runs=runs, source=source, plan=plan_rows(plan))
        moved = "" if plan == view.plan else " " + _("The points now follow its flows.")
        return _("Runs taken from the table: {count}.", count=len(runs)) + moved

    def _record(self, point: int, given: Sequence[Values], source: str, preliminary: bool) -> RunResult:
        with self._guide.lock:
            plan = self._plan()
            if point not in plan:
                raise InputError(_("Point {point} is not in the plan", point=point))
            runs = [self._checked(values, point, source) for values in given]
            computed = self._calculate(plan, [*self._progress.runs, *runs]).runs[-1]
            if preliminary or self.awaits_flow_check(point):
                found = {"flow": computed.flow}
                if by_meter := runs[-1].get(self.rules.meter_flow_field):
                    found["correction"] = flow_correction(by_meter, computed.flow)
                self._note("preliminary", point=point, runs=runs, source=source, **found)
            else:
                self._note("runs", runs=runs, source=source, plan=plan_rows(plan))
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
            runs[index] = self._checked(typed, runs[index]["point"], "keyboard")
            self._calculate(self._plan(), runs)
            self._note("corrected", index=index, run=runs[index], reason=reason)

    def _plan(self) -> Plan:
        return self._progress.plan or self.rules.suggest_plan(self._job({}, []))

    def _job(self, plan: Plan, runs: Sequence[Values]) -> Any:
        return from_file(self._guide.procedure.job_model, with_runs(self._guide.draft, self.step, plan, runs))

    def _calculate(self, plan: Plan, runs: Sequence[Values]) -> SeriesResult:
        result: SeriesResult = self.rules.calculate(self._job(plan, runs))
        return result

    def _checked(self, values: Values, point: int, source: str) -> dict[str, Any]:
        asked = self.rules.typed_fields(self._job(self._plan(), self._progress.runs), point)
        required = [name for name in asked if asked[name]]
        run = from_form(self.rules.run_model, {**values, "point": point, "source": source}, required)
        question_run(run)
        return run.plain()

    def _note(self, kind: str, **data: Any) -> None:
        self._guide.note(kind, step=self.step.id, **data)
