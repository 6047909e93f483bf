"""The runs of a meter check, with the totals of the one in progress."""

import asyncio

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.devices.computer.readings import FLOW_IN, Reading
from fieldtool.devices.errors import LinkError
from fieldtool.guide.comparison import ComparisonGuide
from fieldtool.importing.text import Source
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.meter_check.job import AMOUNTS
from fieldtool.procedures.meter_check.review import UNITS, mean_line, run_cells, run_headings
from fieldtool.procedures.meter_check.run import CheckRun
from fieldtool.procedures.steps.kinds import Comparison
from screens.history.drift import DriftLine
from screens.parts.form import FormPage
from screens.parts.page import Page, Plain, key
from screens.parts.questions import ask_reason
from screens.parts.table import RowTable
from screens.parts.table_source import ask_table
from screens.steps.live import REFRESH_S, LiveLine
from screens.steps.walk import OVERVIEW_KEY, Walk


class ComparisonPage(Page[None]):
    BINDINGS = [
        key("f2", "advance", N_("Next")),
        key("f3", "import", N_("Import"), N_("Take runs from a CSV or XLSX table.")),
        key("f4", "type", N_("Type in"), N_("Type a run from the flow computer's display.")),
        key("f5", "run", N_("Start runs"), N_("Make the remaining runs, one after another.")),
        key("f8", "strike", N_("Strike out"), N_("Strike out the run under the cursor, with your reason.")),
        key("f9", "cancel_run", N_("Abort"), N_("Discard the run in progress and stop. Earlier runs stay.")),
        OVERVIEW_KEY,
    ]

    def __init__(self, walk: Walk, step: Comparison) -> None:
        super().__init__(walk.heading(step), _(step.help))
        self._walk, self._runs = walk, ComparisonGuide(walk.guide, step)
        self._watcher = walk.desk.watch(walk.guide.link(step))
        self._job, self._result, self._entries = self._runs.job(), self._runs.result(), 0
        self._heard: Reading | LinkError | None = None  # Set by the watcher's thread.
        self._live = LiveLine(self._watcher, UNITS[self._job.quantity][1])
        self._totals, self._advice = Plain(classes="live"), Plain(id="advice")
        self._drift = DriftLine(walk.desk.store, walk.guide)
        self._table = RowTable(*run_headings(self._result))

    def body(self) -> ComposeResult:
        yield self._live
        yield self._totals
        yield self._table
        yield self._drift
        yield self._advice

    def on_mount(self) -> None:
        self.set_interval(REFRESH_S, self._follow)

    def _follow(self) -> None:
        if self.busy:
            self._show_totals()
            if len(self._walk.guide.journal.entries) != self._entries:
                self.refresh_page()

    def _show_totals(self) -> None:
        heard, job = self._heard, self._job
        self._live.display = not self.busy  # It is not polled during the runs.
        if not self.busy or heard is None:
            self._totals.show("")
        elif isinstance(heard, LinkError):
            self._totals.show(str(heard), "bad")
        elif job.by_prover:
            unit = UNITS[job.quantity][1]
            self._totals.show(f"Q {fixed(heard.get(FLOW_IN[unit]), 1)} {_(unit)}")
        else:
            text = _(
                "{time} of {duration} s   working {working} {unit}   control {control} {unit}",
                time=fixed(heard.get("time_s"), 0),
                duration=as_given(job.method.duration_s),
                working=fixed(heard.get(f"meter_{AMOUNTS[job.quantity]}"), 4),
                control=fixed(heard.get(f"control_{AMOUNTS[job.quantity]}"), 4),
                unit=_(UNITS[job.quantity][0]),
            )
            self._totals.show(text)

    def refresh_page(self) -> None:
        with self._walk.guide.lock:
            before, self._entries = len(self._result.runs), len(self._walk.guide.journal.entries)
            self._job, self._result, left = self._runs.job(), self._runs.result(), self._runs.runs_left()
        result = self._result
        rows = [[Text(cell) for cell in run_cells(run, result)] for run in result.runs]
        self._table.show(rows, len(rows) - 1 if len(rows) != before else None)
        progress = _("Runs left: {count}.", count=left) if left else _("The runs are made; F2 goes on.")
        limit = _("Limit ±{limit} %.", limit=as_given(result.limit_pct))
        tone = "bad" if result.verdict == "unfit" else None if left else "good"
        self._advice.show(f"{limit} {mean_line(result) if result.counted() else ''}\n{progress}", tone)
        self.corner.show(self._walk.corner(bool(self._watcher and self._watcher.computer.simulated)))
        self._drift.compare(result.flow, result.factor)
        self._show_totals()
        super().refresh_page()

    def offers(self, action: str) -> bool:
        if self.busy or action == "cancel_run":
            return self.busy and action == "cancel_run"
        return {
            "advance": not self._runs.step.runs_left(self._job),
            "run": bool(self._watcher),
            "strike": bool(self._result.runs),
        }.get(action, True)

    def action_run(self) -> None:
        watcher, self._heard = self._watcher, None
        assert watcher
        runs = watcher.submit(lambda cancel: self._runs.make_runs(watcher.computer, cancel, self._hear))
        self.wait_for(asyncio.wrap_future(runs), lambda done: None, _("The run is under way…"))

    def _hear(self, heard: Reading | LinkError) -> None:
        self._heard = heard

    def action_cancel_run(self) -> None:
        assert self._watcher
        self._watcher.cancel_run()

    def action_type(self) -> None:
        asked = self._runs.typed_fields()
        heading = _("Run {run}", run=len(self._result.runs) + 1)
        required = [name for name in asked if asked[name]]
        self._ask(FormPage(heading, CheckRun, self._runs.record_typed, only=list(asked), required=required))

    def action_import(self) -> None:
        def take(source: Source) -> None:
            self.say(_("Runs taken from the table: {count}", count=self._runs.import_table(source)))

        self._ask(ask_table(_("Import"), _("fieldtool template meter-check writes an empty table."), take))

    def action_strike(self) -> None:
        index = self._table.cursor_row
        self._runs.require_strikable(index)
        question = ask_reason(
            _("Strike out run {run}", run=index + 1),
            _("The run stays on the protocol with your reason, and counts in nothing."),
            lambda reason: self._runs.strike_out(index, reason),
        )
        self._ask(question)

    def _ask(self, page: Page[bool]) -> None:
        self.say("")
        self.app.push_screen(page)

    def action_advance(self) -> None:
        self._walk.advance()

    def action_overview(self) -> None:
        self._walk.go("overview")
