"""The series: launch or type runs, watch the scatter, and follow the advice."""

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal

from fieldtool.language import N_, _
from fieldtool.procedures.steps.kinds import Series
from screens.history.drift import DriftLine
from screens.parts.blocks import BlocksPage
from screens.parts.page import Plain, key
from screens.parts.table import RowTable
from screens.steps import series_forms
from screens.steps.series_launch import LaunchingPage
from screens.steps.series_views import FactorPlot, points_strip, run_cells, scatter_line
from screens.steps.walk import OVERVIEW_KEY, Walk

ADVICE_LABELS = {
    "exclude": N_("Exclude it"),
    "repeat": N_("Repeat the point"),
    "refine": N_("Change the points"),
    "stop": N_("End as unfit"),
    "done": N_("Next"),
}
ADVICE_TONES = {"run": None, "done": "good", "stop": "bad"}


class OutlookPage(BlocksPage):
    BINDINGS = [key("enter", "dismiss")]  # The key that opened it.


class SeriesPage(LaunchingPage):
    BINDINGS = [
        key("f2", "follow", N_("Next"), N_("Do as the advice says.")),
        key("f3", "plan", N_("Points"), N_("Add, move or remove flow points.")),
        key("f7", "correct", N_("Correct"), N_("Mend a slip in the typed run under the cursor.")),
        key("f8", "exclude", N_("Exclude"), N_("Exclude the run under the cursor, with your reason.")),
        key("enter", "outlook", N_("Errors"), N_("The error budget, the other curves, and what would help.")),
        key("insert", "load", N_("Table"), N_("Add runs from a CSV or XLSX table.")),
        key("left", "turn(-1)", N_("Point"), N_("Choose another flow point.")),
        key("right", "turn(1)"),
        OVERVIEW_KEY,
    ]

    def __init__(self, walk: Walk, step: Series) -> None:
        super().__init__(walk, step)
        self._symbol = self._rules.factor_symbol(self._view.job)
        self._strip, self._scatter, self._advice = Plain(id="points"), Plain(id="scatter"), Plain(id="advice")
        self._table, self._plot = (
            RowTable("i", "Q", self._rules.reading_symbol, self._symbol, "", id="runs"),
            FactorPlot(),
        )
        self._drift = DriftLine(walk.desk.store, walk.guide)

    def body(self) -> ComposeResult:
        yield self._strip
        yield self._live
        yield Horizontal(self._table, self._plot, id="results")
        yield self._scatter
        yield self._drift
        yield self._advice

    # Showing

    def refresh_page(self) -> None:
        before, view = self._view, self._series.view()
        self._view, advice = view, view.advice
        changed = (before.runs, before.plan) != (view.runs, view.plan)
        # A finished point stays in view until the next run, so that its last result can be read.
        if self._point not in view.plan or (advice.point and advice.action != "run" and changed):
            self._choose(advice.point or next(iter(view.plan)))
        self._plot.draw(view, f"{self._symbol}(Q), Q: {self._unit}")
        self.corner.show(self._walk.corner(bool(self._watcher and self._watcher.computer.simulated)))
        self._show_point(move_cursor=changed)

    def _show_point(self, move_cursor: bool = False) -> None:
        view, advice = self._view, self._view.advice
        self._aim()
        indices = self._indices()
        blamed = advice.run - 1 if advice.run and advice.point == self._point else len(indices) - 1
        self._table.show(
            (run_cells(view, index, self._rules.reading(view.runs[index])) for index in indices),
            blamed if move_cursor else None,
        )
        self._strip.show(points_strip(view, self._point))
        self._scatter.show(
            *scatter_line(view, self._point, self._symbol, self._rules.scatter_limit(view.job))
        )
        found = next((each for each in view.result.points if each.point == self._point), None)
        # A series with a table of its own proves a standard, not the meter whose past is known.
        self._drift.compare(
            *((found.flow, found.factor) if found and not self._series.step.table else (None, None))
        )
        move_on = _("This point has its runs; F2 moves on. ") if self._elsewhere() else ""
        self._advice.show(move_on + advice.text, ADVICE_TONES.get(advice.action, "warning"))
        self.refresh_keys()

    def _choose(self, point: int) -> None:
        self._point = point
        self._aim()

    def _aim(self) -> None:
        flow = self._view.plan[self._point]
        self._live.correction = self._series.flow_correction(self._point) or 1
        if flow != self._live.target:
            self._live.target = flow
            if self._watcher:
                self._watcher.set_simulated_flow(flow)

    def _indices(self) -> list[int]:
        return [index for index, run in enumerate(self._view.result.runs) if run.point == self._point]

    def _elsewhere(self) -> int | None:
        """The point to move on to, once this one has its runs."""
        advice = self._view.advice
        is_full = len(self._view.counted(self._point)) >= self._view.runs_needed
        return advice.point if advice.action == "run" and is_full else None

    def offers(self, action: str) -> bool:
        if action == "traffic":
            return bool(self._watcher)
        if self.busy or action == "cancel_run":
            return self.busy and action == "cancel_run"
        indices = self._indices()
        return {
            "follow": self._view.advice.action in ADVICE_LABELS or bool(self._elsewhere()),
            "run": bool(self._watcher),
            "correct": any(self._view.runs[index].get("source") == "keyboard" for index in indices),
            "exclude": bool(indices),
            "outlook": bool(self._view.result.points),
        }.get(action, True)

    def label_of(self, binding: Binding) -> str:
        if binding.action != "follow":
            return super().label_of(binding)
        if self._view.advice.action == "repeat" and not self._view.advice.point:
            return _("Repeat the series")
        return _(ADVICE_LABELS.get(self._view.advice.action, N_("Next point")))

    # Acting

    def action_turn(self, step: int) -> None:
        points = list(self._view.plan)
        self._choose(points[(points.index(self._point) + step) % len(points)])
        self.say("")
        self._show_point()

    def action_follow(self) -> None:
        advice = self._view.advice
        self.say("")
        if advice.action not in ("run", "done"):
            self._series.follow_advice()
        if advice.action in ("done", "stop"):
            self._walk.advance()
            return
        if point := self._elsewhere():
            self._choose(point)
        self.refresh_page()

    def action_correct(self) -> None:
        self._ask(series_forms.correction(self._series, self._indices()[self._table.cursor_row]))

    def action_exclude(self) -> None:
        self._ask(series_forms.exclusion(self._series, self._indices()[self._table.cursor_row]))

    def action_plan(self) -> None:
        self._ask(series_forms.plan(self._series))

    def action_load(self) -> None:
        self._series.require_runnable()
        self._ask(series_forms.table(self._series, lambda text: self.say(text, "good")))

    def action_outlook(self) -> None:
        blocks = self._rules.outlook(self._view.job, self._view.result)
        self.app.push_screen(OutlookPage(_("Errors as the runs stand"), blocks))

    def action_overview(self) -> None:
        self._walk.go("overview")
