"""The runs of a meter check: making, typing and striking them out."""

import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fieldtool.devices.computer.flow_computer import FlowComputer
from fieldtool.devices.computer.line_check import LineCheck
from fieldtool.devices.computer.prove import Show
from fieldtool.devices.computer.readings import Reading
from fieldtool.errors import InputError
from fieldtool.fields import from_file, from_form
from fieldtool.guide.guide import Guide
from fieldtool.importing.doubts import question_run
from fieldtool.importing.runs import load_runs
from fieldtool.importing.text import Source, blaming
from fieldtool.language import _
from fieldtool.procedures.meter_check.calculation import CheckResult, calculate
from fieldtool.procedures.meter_check.job import AT_DENSITOMETER, CheckJob
from fieldtool.procedures.meter_check.run import CheckRun
from fieldtool.procedures.steps.kinds import Comparison


class ComparisonGuide:
    def __init__(self, guide: Guide, step: Comparison) -> None:
        self._guide, self.step = guide, step

    def job(self) -> CheckJob:
        job: CheckJob = self._guide.job()
        return job

    def result(self) -> CheckResult:
        return calculate(self.job())

    def runs_left(self) -> int:
        return self.step.runs_left(self.job())

    def typed_fields(self) -> dict[str, bool]:
        """Each with whether it is required. The time gives the flow, which the meter's history needs."""
        return self.job().run_fields() | {"time_s": True}

    def make_runs(
        self, computer: FlowComputer, cancel: threading.Event | None = None, show: Show = lambda live: None
    ) -> None:
        """All that are still needed, or else one more. Each is saved as it ends, so a fault costs one."""
        self._guide.require_valid_standards()
        make = self._maker(computer, cancel or threading.Event(), show)
        for _run in range(self.runs_left() or 1):
            self._record_read(make(), computer.source)

    def record_typed(self, typed: Mapping[str, Any]) -> None:
        self._guide.require_valid_standards()
        self._record([typed], "keyboard")

    def import_table(self, source: Source) -> int:
        """All of its runs or none. Returns how many."""
        self._guide.require_valid_standards()
        with blaming(source):
            runs = load_runs(source, CheckRun)
            known = [run.plain() | {"excluded": None} for run in self.job().runs]
            if any(run | {"excluded": None} in known for run in runs):
                raise InputError(_("it holds runs that are already in this check"))
            self._record(runs, "simulator" if any(run["source"] == "simulator" for run in runs) else "table")
        return len(runs)

    def require_strikable(self, index: int) -> None:
        if self.job().runs[index].excluded:
            raise InputError(_("This run is already excluded"))

    def strike_out(self, index: int, reason: str) -> None:
        with self._guide.lock:
            self.require_strikable(index)
            self._guide.note(
                "excluded", step=self.step.id, indices=[index], reason=reason, point=1, flawed=True
            )

    def _maker(self, computer: FlowComputer, cancel: threading.Event, show: Show) -> Callable[[], Reading]:
        job = self.job()
        if job.by_prover:
            if (link := computer.instrument.settings).meter_run != job.meter.line:
                text = _(
                    "The link reads meter run {run}, but the meter is on line {line}; change the connection",
                    run=link.meter_run,
                    line=job.meter.line,
                )
                raise InputError(text)
            return lambda: computer.prove(cancel, show)[0]
        assert job.meter.line and job.control.line and job.method.duration_s
        check = LineCheck(computer.instrument, job.method.duration_s, cancel, show)
        needed = [name for name, is_needed in job.run_fields().items() if is_needed]
        check.prepare(job.meter.line, job.control.line, *needed)
        return check.run

    def _record_read(self, reading: Reading, source: str) -> None:
        """A reading that cannot be used is kept in the journal all the same."""
        job = self.job()
        has_sample = job.liquid and job.liquid.lab_density_kg_m3
        names = job.run_fields().keys() - set(AT_DENSITOMETER if has_sample else ())
        try:
            if reading.get("section", 1) != 1:  # Other detectors sweep another volume than this job's.
                raise InputError(_("It did not go through the prover's first volume"))
            self._record([{name: reading[name] for name in reading if name in names}], source)
        except InputError as error:
            self._guide.note("rejected", step=self.step.id, readings=[reading], cause=str(error))
            raise InputError(_("The run was not counted. {cause}", cause=error)) from None

    def _record(self, given: Sequence[Mapping[str, Any]], source: str) -> None:
        with self._guide.lock:
            required = [name for name, is_required in self.typed_fields().items() if is_required]
            checked = [from_form(CheckRun, {**values, "source": source}, required) for values in given]
            for run in checked:
                question_run(run)
            runs = [run.plain() for run in checked]
            draft = self._guide.draft
            calculate(from_file(CheckJob, draft | {"runs": [*draft["runs"], *runs]}))
            self._guide.note("runs", step=self.step.id, runs=runs, source=source)
