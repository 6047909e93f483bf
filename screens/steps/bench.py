"""A bench of checks: its progress, each error beside its limit, and whatever it asks of the verifier."""

import asyncio
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.message import Message

from fieldtool.errors import FieldtoolError
from fieldtool.guide.bench.operator import Operator, Paused, Request
from fieldtool.guide.bench.run import run_bench
from fieldtool.language import N_, _
from fieldtool.procedures.steps.bench import Task
from fieldtool.procedures.steps.kinds import Bench
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.parts.form import FormPage
from screens.parts.page import Page, Plain, key
from screens.parts.questions import ask_reason
from screens.parts.table import RowTable
from screens.steps import bench_views as views
from screens.steps.walk import Walk

REDRAW_S = 0.5


class BenchPage(Page[None]):
    DEFAULT_CSS = """
    BenchPage #progress { height: 1; }
    BenchPage #detail { height: auto; max-height: 3; }
    BenchPage #asking { height: auto; max-height: 17; }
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
        self.working = False  # It is `busy` as well, unless it waits for the verifier.
        self.shown: Request | None = None  # Only what has been shown can be answered.
        self._table = RowTable(_("Task"), _("Error, %"), _("Limit, %"), "")
        self._progress, self._detail = Plain(id="progress"), Plain(id="detail")
        self._request = Plain()
        self._asking = VerticalScroll(self._request, id="asking")

    def body(self) -> ComposeResult:
        yield self._progress
        yield self._table
        yield self._detail
        yield self._asking

    def on_mount(self) -> None:
        self._show_tasks(follow=True)
        self._walk.desk.closers.append(self._halt)

    def on_unmount(self) -> None:
        self._halt()
        self._walk.desk.closers.remove(self._halt)

    def _halt(self) -> None:
        """Quitting must leave the outputs off and the overrides restored, while the store is still open."""
        self._operator.leave()
        if self._work:
            self._work.exception()

    # Showing

    def _poke(self, operator: Operator) -> None:
        """A request is shown at once. The rest is drawn only so often, however fast the bench works."""
        if operator.request or not self._poked.is_set():
            self._poked.set()
            self.post_message(self.Changed())

    def on_bench_page_changed(self) -> None:
        if self._operator.request:
            self._catch_up()
        else:
            self.set_timer(REDRAW_S, self._catch_up)

    def _catch_up(self) -> None:
        self._poked.clear()
        if self.is_current:
            self.refresh_page()

    def refresh_page(self) -> None:
        before, view = self._view, self._bench.view()
        self._view = view
        moved = before.measured.keys() != view.measured.keys()
        self._show_tasks(follow=moved)
        self._table.set_class(self.working, "live")  # Or the line console would read it before each request.
        self._progress.show(views.progress_line(view))
        self._detail.show(views.task_detail(view, self._chosen()))
        self._show_request()
        self.corner.show(self._walk.corner())
        super().refresh_page()

    def _show_tasks(self, follow: bool) -> None:
        view = self._view
        self._table.show(
            (views.task_cells(view, task) for task in view.tasks),
            views.row_of_interest(view) if follow else None,
        )

    def on_data_table_row_highlighted(self) -> None:
        self._detail.show(views.task_detail(self._view, self._chosen()))
        self.refresh_keys()

    def _chosen(self) -> Task:
        return self._view.tasks[self._table.cursor_row]

    def _show_request(self) -> None:
        view, request, activity = self._view, self._operator.request, self._operator.activity
        is_new, self.shown = request is not self.shown, request
        self.busy = self.working and not (request and not request.model)
        if is_new:  # A long list of wires may need the arrows.
            self._asking.scroll_home(animate=False)
            self.set_focus(self._asking if request else self._table)
        if request and not request.model:
            self._request.show(views.instruction(request), "warning")
        elif self.working:
            self._request.show(f"{view.next.title}\n{activity}" if view.next else activity)
        else:
            self._request.show(*views.at_rest(view, self.help_text))
        if request and request.model and is_new:
            answer, prompt = partial(self._operator.answer, request), views.form_prompt(view, request)
            form = FormPage(
                view.tasks[views.row_in_hand(view)].title,
                request.model,
                answer,
                values=request.offered,
                prompt=prompt,
            )
            self.app.push_screen(form, lambda typed: None if typed else self._operator.pause())

    def offers(self, action: str) -> bool:
        if self.working:
            return action in ("escape", "traffic") or (
                action == "done" and bool(self.shown and not self.shown.model)
            )
        view = self._view
        if view.left_live:
            return action in ("done", "escape")
        return {
            "advance": not view.next,
            "start": bool(view.next),
            "repeat": self._chosen().id in view.measured,
            "done": False,
        }.get(action, True)

    def label_of(self, binding: Binding) -> str:
        if binding.action == "escape" and self.working:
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
        self.working = True
        self.wait_for(self._until_done(self._work), lambda _nothing: None)
        self.refresh_page()

    async def _until_done(self, work: Future[None]) -> None:
        try:
            await asyncio.wrap_future(work)
        finally:
            self.working = False

    def complain(self, error: FieldtoolError | OSError) -> None:
        if isinstance(error, Paused):
            self.say(str(error))
        else:
            super().complain(error)

    def action_done(self) -> None:
        if self.shown:
            self._operator.answer(self.shown)
        else:
            self._bench.mark_left_live(False)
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
        if self.working:
            self._operator.pause()
        else:
            self._walk.go("overview")
