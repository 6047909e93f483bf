"""The half of the series page that makes runs: launched through the flow computer, or typed."""

import asyncio
from functools import partial

from fieldtool.guide.series.computer_factor import record_compared
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.steps.kinds import Series
from fieldtool.procedures.steps.series import RunResult
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, key
from screens.steps import series_forms
from screens.steps.live import LiveLine, under_way
from screens.steps.trial import CANCEL_KEY, RUN_KEY
from screens.steps.walk import Walk


class LaunchingPage(Page[None]):
    BINDINGS = [
        key("f4", "type(False)", N_("Type in"), N_("Type a run at the chosen point.")),
        RUN_KEY,
        key("f6", "preliminary", N_("Preliminary"), N_("A run that shows the true flow and does not count.")),
        CANCEL_KEY,
        TRAFFIC_KEY,
    ]

    def __init__(self, walk: Walk, step: Series) -> None:
        super().__init__(walk.heading(step), _(step.help))
        self._walk, self._series, self._rules = walk, walk.guide.series(step), step.rules
        self._watcher = walk.desk.watch(walk.guide.link(step))
        self._view = self._series.view()
        self._point = 0
        self._unit = _(self._rules.flow_unit)
        self._live = LiveLine(self._watcher, self._rules.flow_unit, self._rules)

    def action_run(self) -> None:
        self._series.require_runnable()
        if self._series.awaits_flow_check(self._point):
            self._launch(preliminary=True)
        elif excess := self._live.excess_pct():
            prompt = _("The flow is off by {excess} %, so this run would not count.", excess=fixed(excess, 1))
            entries: list[Entry] = [
                (_("Go back and set the flow"), lambda: None),
                (_("Run anyway"), partial(self._launch, False)),
            ]
            self.app.push_screen(MenuPage(self.heading, entries, prompt))
        else:
            self._launch(preliminary=False)

    def action_preliminary(self) -> None:
        self._series.require_runnable()
        if self._watcher:
            self._launch(preliminary=True)
        else:
            self.action_type(preliminary=True)

    def action_cancel_run(self) -> None:
        assert self._watcher
        self._watcher.cancel_run()

    def action_type(self, preliminary: bool) -> None:
        self._series.require_runnable()
        preliminary = preliminary or self._series.awaits_flow_check(self._point)
        report = partial(self._report, preliminary)
        self._ask(series_forms.typed_run(self._series, self._point, preliminary, report))

    def _launch(self, preliminary: bool) -> None:
        assert self._watcher
        source = self._watcher.computer.source
        record = partial(record_compared, self._walk.guide, self._series, self._point)
        run = self._watcher.prove(partial(record, source=source, preliminary=preliminary))
        self.wait_for(asyncio.wrap_future(run), partial(self._read, preliminary), under_way(self._watcher))

    def _read(self, preliminary: bool, outcome: tuple[RunResult, str]) -> None:
        run, warning = outcome
        self._report(preliminary, run)
        if warning:
            self.say(f"{self.message.text} {warning}", "warning")

    def action_traffic(self) -> None:
        self.app.push_screen(TrafficPage(self._walk.desk))

    def _report(self, preliminary: bool, run: RunResult) -> None:
        if not preliminary:
            self.say(_("Run {run} at point {point} is saved.", run=run.run, point=run.point))
            return
        setting = self._view.plan[run.point]
        text = _(
            "Preliminary run: the true flow is {flow} {unit}, {offset} % from the point's.",
            flow=fixed(run.flow, 2),
            unit=self._unit,
            offset=fixed((run.flow / setting - 1) * 100, 2),
        )
        self.say(text, "good" if self._rules.holds_flow(setting, run.flow) else "warning")

    def _ask(self, page: Page[bool]) -> None:
        self.say("")
        self.app.push_screen(page)
