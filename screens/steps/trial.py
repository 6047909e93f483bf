"""The trial run, and what it must show."""

import asyncio

from textual.app import ComposeResult

from fieldtool.language import N_, _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.steps.kinds import Series, Trial
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.parts.page import Plain, key
from screens.parts.questions import ask_pulses
from screens.steps.checklist import ChecklistPage
from screens.steps.live import LiveLine, under_way
from screens.steps.walk import Walk

RUN_KEY = key("f5", "run", N_("Run"), N_("Launch the prover, and read the run from the flow computer."))
CANCEL_KEY = key("f9", "cancel_run", N_("Cancel run"), N_("Abort the run in progress."))


class TrialPage(ChecklistPage):
    BINDINGS = [
        key("f4", "type", N_("Type in"), N_("Type the count that the flow computer shows.")),
        RUN_KEY,
        CANCEL_KEY,
        TRAFFIC_KEY,
    ]

    def __init__(self, walk: Walk, step: Trial) -> None:
        super().__init__(walk, step)
        self._trial, self._count = step, Plain(id="count")
        self._watcher = walk.desk.watch(walk.guide.link(step))

    def body(self) -> ComposeResult:
        steps = self.walk.guide.steps
        units = [each.rules.flow_unit for each in steps[steps.index(self.step) :] if isinstance(each, Series)]
        yield LiveLine(self._watcher, units[0])
        yield self._count
        yield from super().body()

    def refresh_page(self) -> None:
        self.corner.show(self.walk.corner(bool(self._watcher and self._watcher.computer.simulated)))
        if pulses := self.walk.guide.progress.trial_pulses.get(self.step.id):
            self._count.show(_("The trial run counted {pulses} pulses.", pulses=as_given(pulses)), "good")
        else:
            self._count.show(
                _("F5 launches the trial run.") if self._watcher else _("F4 takes the run's count.")
            )
        super().refresh_page()

    def offers(self, action: str) -> bool:
        if action == "cancel_run":
            return self.busy
        if action == "traffic":
            return bool(self._watcher)
        return super().offers(action) and (action != "run" or bool(self._watcher))

    def action_run(self) -> None:
        guide, watcher = self.walk.guide, self._watcher
        assert watcher
        guide.require_valid_standards()
        source = watcher.computer.source
        run = watcher.prove(lambda readings: guide.record_trial(self._trial, readings[0]["pulses"], source))
        self.wait_for(asyncio.wrap_future(run), lambda saved: None, under_way(watcher))

    def action_cancel_run(self) -> None:
        assert self._watcher
        self._watcher.cancel_run()

    def action_traffic(self) -> None:
        self.app.push_screen(TrafficPage(self.walk.desk))

    def action_type(self) -> None:
        record = self.walk.guide.record_trial
        self.say("")
        self.app.push_screen(ask_pulses(self.heading, lambda pulses: record(self._trial, pulses, "keyboard")))
