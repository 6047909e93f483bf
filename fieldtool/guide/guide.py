"""One verification, from its first form to the outcome that is signed."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import FieldtoolError, InputError
from fieldtool.fields import from_file, from_form
from fieldtool.guide.bench.guide import BenchGuide
from fieldtool.guide.draft import assemble, check_link, walkable
from fieldtool.guide.journal import Journal
from fieldtool.guide.progress import Progress
from fieldtool.guide.series.guide import SeriesGuide
from fieldtool.language import _, speaking
from fieldtool.procedures.procedure import AnyProcedure
from fieldtool.procedures.record import Operation, Outcome
from fieldtool.procedures.result import Result
from fieldtool.procedures.steps.kinds import Bench, Checklist, Comparison, Form, Item, Series, Step, Trial
from fieldtool.verdicts import Verdict


def local_today() -> date:
    return datetime.now().astimezone().date()


class Guide:
    """Every change is in the journal before its method returns. Safe to share between threads."""

    def __init__(
        self, procedure: AnyProcedure, journal: Journal, today: Callable[[], date] = local_today
    ) -> None:
        self.procedure, self.journal, self._today = procedure, journal, today
        self.lock = threading.RLock()
        self._all_steps = walkable(procedure)
        self._benches: dict[Bench, BenchGuide] = {}
        self._refold()

    def note(self, kind: str, **data: Any) -> None:
        with self.lock:
            if self.progress.closed:
                raise FieldtoolError(_("This verification is closed and cannot be changed"))
            self.journal.append(kind, data)
            self._refold()

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Goes around a transaction that holds notes, so that they are forgotten if it cannot commit."""
        with self.lock:
            count = len(self.journal.entries)
            try:
                yield
            except BaseException:
                self.journal.rewind(count)
                self._refold()
                raise

    def _refold(self) -> None:
        progress = Progress.of(self.journal.entries)
        self.described, self.steps = self._assemble(progress)  # The draft, but for the benches' measurements.
        draft = self.described
        for step in self.steps:
            if isinstance(step, Bench):
                draft = draft | progress.benches[step.id].tables(
                    self.described, step, self.procedure.job_model
                )
        self.draft, self.progress = draft, progress

    def _assemble(self, progress: Progress) -> tuple[dict[str, Any], list[Step]]:
        draft, steps = assemble(self.procedure.id, self._all_steps, progress)
        for step in steps:
            if isinstance(step, Bench):
                draft = step.rules.described(draft)
        return draft, steps

    # Where the work stands

    def current(self) -> Step | None:
        """The first step that is not done, or None when the verification is ready to sign."""
        if self.progress.failure:
            return None
        return next((step for step in self.steps if not self._is_done(step)), None)

    def done(self) -> list[Step]:
        stop = self.current() or self._failed_step()
        return self.steps[: self.steps.index(stop)] if stop else self.steps

    def may_open(self, step: Step) -> bool:
        """Steps come in order, but what has been answered can be mended."""
        if self.progress.failure:
            return False
        return step is self.current() or step in self.done() or step.id in self.progress.answers

    def _failed_step(self) -> Step | None:
        failure = self.progress.failure
        return next((step for step in self.steps if failure and step.id == failure.step), None)

    def _is_done(self, step: Step) -> bool:
        match step:
            case Form():
                return step.id in self.progress.answers and self.objection(step) is None
            case Checklist():
                return all(item.id in self.progress.confirmed[step.id] for item in self.items(step))
            case Series():
                return self.series(step).view().advice.action == "done"
            case Bench():
                return self.bench(step).view().complete
            case Comparison():
                return not step.runs_left(self.job())
        raise TypeError(step)

    def job(self) -> Any:
        return from_file(self.procedure.job_model, self.draft)

    def subject(self) -> str:
        """A few words that tell this verification from others in a list."""
        if self.progress.subject:
            return self.progress.subject
        names = (self.answer_of(step) for step in self.steps if isinstance(step, Form) and step.kept_as)
        instrument = next((each for each in names if "serial" in each), {})
        return f"{instrument.get('type', '')} № {instrument['serial']}".strip() if instrument else ""

    # Forms

    def answer_of(self, step: Step) -> Mapping[str, Any]:
        return self.progress.answers.get(step.id, {})

    def objection(self, step: Form) -> InputError | None:
        """Why the answers given earlier no longer stand, as when a certificate has since expired."""
        try:
            if step.id in self.progress.answers:
                step.check(self.described, self.progress.measured_on or self._today())
        except InputError as error:
            return error
        return None

    def answer(self, step: Form, typed: Mapping[str, Any]) -> dict[str, Any]:
        values = from_form(step.model, typed, step.required).plain()
        if step.model is LinkSettings:
            check_link(values)
        with self.lock:
            changed = Progress.of(self.journal.entries)
            changed.answers[step.id] = values
            draft, _steps = self._assemble(changed)
            has_runs = any(series.runs for series in changed.series.values())
            if has_runs:  # The runs already made must still compute.
                self.procedure.calculate(from_file(self.procedure.job_model, draft))
            step.check(draft, changed.measured_on if has_runs and changed.measured_on else self._today())
            if values != self.progress.answers.get(step.id):
                self.note("answered", step=step.id, values=values)
        return values

    def link(self, before: Step) -> LinkSettings | None:
        """The link that serves this step, or None if its readings are typed."""
        earlier = self.steps[: self.steps.index(before)]
        forms = [step for step in earlier if isinstance(step, Form) and step.model is LinkSettings]
        settings = LinkSettings.model_validate(self.answer_of(forms[-1])) if forms else None
        return settings if settings and settings.link != "keyboard" else None

    def require_valid_standards(self) -> None:
        """Call before measuring: a verification may be resumed after a certificate has run out."""
        for step in self.steps:
            if isinstance(step, Form) and step.kept_as and step.id in self.progress.answers:
                step.check(self.described, self._today())

    # Checklists and the trial run

    def items(self, step: Checklist) -> Sequence[Item]:
        return step.items(self.job())

    def confirm(self, step: Checklist, item_id: str) -> None:
        if isinstance(step, Trial) and step.id not in self.progress.trial_pulses:
            raise InputError(_("Make the trial run first"))
        if breach := next((item.breach for item in self.items(step) if item.id == item_id), ""):
            raise InputError(breach)
        if item_id not in self.progress.confirmed[step.id]:
            self.note("confirmed", step=step.id, item=item_id)

    def record_trial(self, step: Trial, pulses: float, source: str) -> None:
        if not pulses > 0:
            raise InputError(_("The trial run counted no pulses"))
        self.note("trial", step=step.id, pulses=pulses, source=source)

    def fail(self, step: Checklist, item_id: str, remark: str) -> None:
        with speaking("ru"):
            item = next(item for item in self.items(step) if item.id == item_id)
            reason = _("the requirement “{text}” is not met: {remark}", text=item.text, remark=remark)
        self.note("failed", step=step.id, item=item_id, clause=item.clause, reason=reason)

    def withdraw_failure(self, reason: str) -> None:
        self.note("failure_withdrawn", reason=reason)

    def series(self, step: Series) -> SeriesGuide:
        return SeriesGuide(self, step)

    def bench(self, step: Bench) -> BenchGuide:
        return self._benches.setdefault(step, BenchGuide(self, step))

    # The end

    def result(self) -> Result:
        result: Result = self.procedure.calculate(self.job())
        return result

    def outcome(self) -> Outcome:
        with self.lock, speaking("ru"):
            progress, result = self.progress, self.result()
            verdict: Verdict | None = "unfit" if progress.failure else result.verdict
            if self.current() is None and verdict != "incomplete":
                return Outcome(
                    job=self.job().plain(),
                    result=result.plain(),
                    verdict=verdict,
                    failure=progress.failure,
                    operations=self._operations(),
                    verified_on=progress.measured_on or self.journal.entries[-1].at.date(),
                    simulated=progress.simulated,
                    journal_head=self.journal.entries[-1].hash,
                )
        raise FieldtoolError(_("The verification is not finished, so it cannot be signed"))

    def _operations(self) -> list[Operation]:
        failed = self._failed_step()
        return [
            Operation(step=step.id, title=_(step.title), clause=step.clause, passed=step is not failed)
            for step in [*self.done(), failed]
            if isinstance(step, Checklist)
        ]
