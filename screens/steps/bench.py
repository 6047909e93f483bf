"""A bench of checks: its progress, each error beside its limit, and whatever it asks of the verifier."""

import asyncio
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.message import Message

from fieldtool.errors import FieldtoolError
from fieldtool.guide.bench import in_words
from fieldtool.guide.bench_operator import Operator, Paused, Request
from fieldtool.guide.bench_run import run_bench
from fieldtool.language import N_, _, written
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.bench import Task
from fieldtool.procedures.steps import Bench
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.form import FormPage
from screens.page import Page, Plain, key
from screens.questions import ask_reason
from screens.steps.walk import Walk
from screens.table import RowTable

TITLE_WIDTH, BAR_WIDTH = 48, 20


class BenchPage(Page[None]):
    DEFAULT_CSS = """
    BenchPage #progress { height: 1; }
    BenchPage #detail { height: auto; min-height: 2; max-height: 3; }
    BenchPage #asking { height: auto; max-height: 15; }
    """
    BINDINGS = [
        key("f2", "advance", N_("Next"), N_("Go on; after a failed check, end the verification as unfit.")),
        key("f5", "start", N_("Start"), N_("Make the checks that remain.")),
        key("f7", "repeat", N_("Repeat"), N_("Make the check under the cursor again, with your reason.")),
        TRAFFIC_KEY,
        key("enter", "done", N_("Done"), N_("You have done what the page asks.")),
        key("escape", "escape", N_("Steps"), N_("Pause, with the outputs off. Once paused, list the steps.")),
    ]

    class Changed(Message):
        """Posted from the bench's thread."""

    def __init__(self, walk: Walk, step: Bench) -> None:
        super().__init__(walk.heading(step), _(step.help))
        self._walk, self._bench = walk, walk.guide.bench(step)
        self._view = self._bench.view()
        self._operator = Operator(self._poke)
        self._poked = threading.Event()
        self._work: Future[None] | None = None
        self.shown: Request | None = None  # Only what has been shown can be answered.
        self._table = RowTable(_("Task"), _("Error, %"), _("Limit, %"), "")
        self._progress, self._detail, self._request = (
            Plain(id="progress", classes="live"),
            Plain(id="detail"),
            Plain(),
        )

    def body(self) -> ComposeResult:
        yield self._progress
        yield self._table
        yield self._detail
        yield VerticalScroll(self._request, id="asking", can_focus=False)

    def on_mount(self) -> None:
        self._table.show(map(self._cells, self._view.tasks), self._place())

    def on_unmount(self) -> None:
        self._halt()

    def _halt(self) -> None:
        """Quitting must leave the outputs off and the overrides restored, while the store is still open."""
        self._operator.leave()
        if self._work:
            self._work.exception()

    # Showing

    def _poke(self, operator: Operator) -> None:
        """However fast the bench works, a slow screen has only one message waiting."""
        if not self._poked.is_set():
            self._poked.set()
            self.post_message(self.Changed())

    def on_bench_page_changed(self) -> None:
        self._poked.clear()
        if self.is_current:
            self.refresh_page()

    def refresh_page(self) -> None:
        before, view = self._view, self._bench.view()
        self._view = view
        moved = before.measured.keys() != view.measured.keys()
        self._table.show(map(self._cells, view.tasks), self._place() if moved else None)
        filled = BAR_WIDTH * len(view.measured) // len(view.tasks)
        count = _("{made} of {all} made", made=len(view.measured), all=len(view.tasks))
        activity = self._operator.activity if self.busy and not self._operator.request else ""
        self._progress.show(f"[{'#' * filled:.<{BAR_WIDTH}}] {count}")
        self._show_detail()
        self._show_request(activity)
        self.corner.show(self._walk.corner())
        super().refresh_page()

    def _place(self) -> int:
        """The check that failed, or else the latest."""
        view = self._view
        failed = (
            index for index, task in enumerate(view.tasks) if (mark := view.worst(task)) and not mark.passed
        )
        latest = view.tasks.index(view.next) - 1 if view.next else len(view.measured) - 1
        return next(failed, latest)

    def _cells(self, task: Task) -> list[Text]:
        title = Text(task.title)
        title.truncate(TITLE_WIDTH, overflow="ellipsis", pad=True)
        if mark := self._view.worst(task):
            figures = beside_limit(mark.error_pct, mark.limit_pct, 4), f"±{as_given(mark.limit_pct)}"
            state = Text("ok") if mark.passed else Text("!!", "bold reverse")
            return [title, *(Text(figure, justify="right") for figure in figures), state]
        return [title, Text(), Text(), Text("x" if task.id in self._view.measured else "")]

    def on_data_table_row_highlighted(self) -> None:
        self._show_detail()
        self.refresh_keys()

    def _chosen(self) -> Task:
        return self._view.tasks[self._table.cursor_row]

    def _show_detail(self) -> None:
        task = self._chosen()
        parts = [in_words(mark) for mark in self._view.marks.get(task.id, ())]
        if not parts and (made := self._view.measured.get(task.id)):
            readings = [each for each in task.results or task.inputs if each.point in made.values]
            parts = [
                f"{each.spec.label} {written(made.values[each.point])} {_(each.spec.unit)}"
                for each in readings
            ]
        self._detail.show("; ".join(parts))

    def _show_request(self, activity: str) -> None:
        view, request = self._view, self._operator.request
        is_new, self.shown = request is not self.shown, request
        if request and not request.model:
            lines = "".join(f"\n  {line}" for line in request.lines)
            self._request.show(Text.assemble((request.heading, "bold"), lines), "warning")
        elif self.busy:
            self._request.show(f"{view.next.title}\n{activity}" if view.next else activity)
        elif view.objection:
            self._request.show(f"{view.objection}. " + _("F7 repeats a check; F2 ends as unfit."), "bad")
        elif view.complete:
            self._request.show(_("All are made. F2 goes on."), "good")
        else:
            self._request.show(self.help_text)
        if request and request.model and is_new:
            title, answer = view.next.title if view.next else "", partial(self._operator.answer, request)
            form = FormPage(title, request.model, answer, prompt=request.heading)
            self.app.push_screen(form, lambda typed: None if typed else self._operator.pause())

    def offers(self, action: str) -> bool:
        if self.busy:
            return action in ("escape", "traffic") or (
                action == "done" and bool(self.shown and not self.shown.model)
            )
        view = self._view
        return {
            "advance": not view.next,
            "start": bool(view.next),
            "repeat": self._chosen().id in view.measured,
            "done": False,
        }.get(action, True)

    def label_of(self, binding: Binding) -> str:
        if binding.action == "escape" and self.busy:
            return _("Pause")
        if binding.action == "advance" and self._view.objection:
            return _("End as unfit")
        return _("Resume") if binding.action == "start" and self._view.measured else super().label_of(binding)

    # Acting

    def action_start(self) -> None:
        self._bench.require_runnable()
        self._walk.desk.watch(None)  # A serial port has one owner.
        self._operator = Operator(self._poke)
        pool = ThreadPoolExecutor(1, "bench")
        self._work = pool.submit(run_bench, self._bench, self._walk.desk.instruments, self._operator)
        pool.shutdown(wait=False)
        self.wait_for(asyncio.wrap_future(self._work), lambda _nothing: None)
        self.refresh_page()

    def complain(self, error: FieldtoolError | OSError) -> None:
        if isinstance(error, Paused):
            self.say(str(error))
        else:
            super().complain(error)

    def action_done(self) -> None:
        if self.shown:
            self._operator.answer(self.shown)
        self.refresh_page()

    def action_repeat(self) -> None:
        task = self._chosen()
        prompt = _(
            "“{title}” will be made again. Its first result and your reason go on the protocol.",
            title=task.title,
        )
        self.app.push_screen(ask_reason(_("Repeat a check"), prompt, partial(self._bench.repeat, task)))

    def action_advance(self) -> None:
        if self._view.objection:
            self._bench.stop()
        self._walk.advance()

    def action_traffic(self) -> None:
        self.app.push_screen(TrafficPage(self._walk.desk))

    def action_escape(self) -> None:
        if self.busy:
            self._operator.pause()
        else:
            self._walk.go("overview")
