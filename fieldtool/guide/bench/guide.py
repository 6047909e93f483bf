"""A bench of checks: where it stands, and the recording, repeating and stopping of its tasks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.guide.bench.progress import BenchProgress
from fieldtool.guide.progress import Progress
from fieldtool.language import _, current, speaking
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.procedure import AnyProcedure
from fieldtool.procedures.steps.bench import Mark, Measurement, Task
from fieldtool.procedures.steps.kinds import Bench, Connection


class Verification(Protocol):
    """What a bench needs of its guide."""

    procedure: AnyProcedure
    progress: Progress
    described: dict[str, Any]
    lock: Any

    def note(self, kind: str, **data: Any) -> None: ...

    def require_valid_standards(self) -> None: ...


@dataclass(frozen=True)
class BenchView:
    """A consistent picture of the bench at one moment."""

    tasks: Sequence[Task]
    measured: Mapping[str, Measurement]
    marks: Mapping[str, Sequence[Mark]]
    objection: str | None  # Why it has stopped.
    left_live: bool

    @property
    def next(self) -> Task | None:
        return (
            None
            if self.objection
            else next((each for each in self.tasks if each.id not in self.measured), None)
        )

    @property
    def complete(self) -> bool:
        return not (self.objection or self.next or self.left_live)

    def worst(self, task: Task) -> Mark | None:
        """The mark that has used most of its limit."""
        return max(
            self.marks.get(task.id, ()), key=lambda mark: abs(mark.error_pct) / mark.limit_pct, default=None
        )


def in_words(mark: Mark) -> str:
    error = beside_limit(mark.error_pct, mark.limit_pct, 4)
    return f"{mark.label} {error} % (±{as_given(mark.limit_pct)}; {mark.clause})"


class BenchGuide:
    def __init__(self, guide: Verification, step: Bench) -> None:
        self._guide, self.step, self._rules = guide, step, step.rules
        self._seen: tuple[Progress, str, BenchView] | None = None

    @property
    def _progress(self) -> BenchProgress:
        return self._guide.progress.benches[self.step.id]

    def view(self) -> BenchView:
        with self._guide.lock:
            if not (self._seen and self._seen[0] is self._guide.progress and self._seen[1] == current()):
                self._seen = self._guide.progress, current(), self._view_of(self._progress)
            return self._seen[2]

    def link(self, step: Connection) -> LinkSettings | None:
        """None if that instrument is worked by hand."""
        answers = self._guide.progress.answers.get(step.id)
        return LinkSettings.model_validate(answers) if answers and answers["link"] != "keyboard" else None

    def require_runnable(self) -> None:
        self._guide.require_valid_standards()
        if objection := self.view().objection:
            raise InputError(objection)

    def record(self, task: Task, values: Mapping[str, float], source: str, **raw: Any) -> None:
        """`raw` holds what the values were worked out from, such as totalizers before and after."""
        with self._guide.lock:
            entry = {
                "task": task.id,
                "applied": task.applied(),
                "values": dict(values),
                "source": source,
                **raw,
            }
            entries = {**self._progress.entries, task.id: entry | {"title": task.id, "outcome": ""}}
            trial = replace(self._progress, entries=entries)
            try:
                with speaking("ru"):  # The title and the outcome may go on the protocol.
                    view = self._view_of(trial)
                    title = next(each.title for each in view.tasks if each.id == task.id)
                    outcome = "; ".join(map(in_words, view.marks.get(task.id, ())))
            except InputError as error:
                self._guide.note("rejected", step=self.step.id, cause=str(error), **entry)
                self._view_of(trial)  # Raises it again, in the user's language.
                raise
            self._guide.note("measured", step=self.step.id, title=title, outcome=outcome, **entry)

    def supplement(self, task: Task, values: Mapping[str, float]) -> None:
        """Add readings that explain a measurement. Those that it was judged by stay as they are."""
        with self._guide.lock:
            entry = dict(self._progress.entries[task.id])
            self._guide.note("measured", **entry | {"values": {**values, **entry["values"]}, "again": True})

    def repeat(self, task: Task, reason: str) -> None:
        """The earlier measurement stays in the journal, and is listed on the protocol."""
        with self._guide.lock:
            if task.id not in self.view().measured:
                raise InputError(_("This check has not been made yet"))
            self._guide.note("discarded", step=self.step.id, task=task.id, reason=reason)

    def mark_left_live(self, live: bool) -> None:
        """No ledger can undo what hands have set, so the journal keeps the reminder through a crash."""
        with self._guide.lock:
            if live != self._progress.left_live:
                self._guide.note("by_hand", step=self.step.id, live=live)

    def stop(self) -> None:
        """End the verification as unfit."""
        with self._guide.lock:
            if not self.view().objection:
                raise InputError(_("No check has failed"))
            with speaking("ru"):
                reason = _("the verification was stopped at its first negative result")
            self._guide.note("failed", step=self.step.id, clause=self._rules.stop_clause, reason=reason)

    def _view_of(self, progress: BenchProgress) -> BenchView:
        procedure, described = self._guide.procedure, self._guide.described
        job = from_file(procedure.job_model, described)
        tasks = self._rules.tasks(job)
        measured = progress.standing(tasks)
        job = from_file(procedure.job_model, described | self._rules.recorded(job, measured, ()))
        result = procedure.calculate(job)
        return BenchView(
            tasks, measured, self._rules.marks(job, result), self._rules.objection(result), progress.left_live
        )
