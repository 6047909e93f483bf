"""The instrument under test: over its link where the profile reaches, and through the verifier elsewhere."""

import time
from collections.abc import Callable, Sequence

from fieldtool.devices.errors import LinkError
from fieldtool.devices.instrument import Instrument
from fieldtool.guide.bench.operator import Operator
from fieldtool.guide.bench.readings import Values, believed, spread, to_type
from fieldtool.language import _, written
from fieldtool.procedures.steps.bench import Launch, Reading, Setting, Signal

POLL_S, SIMULATED_POLL_S = 1.0, 0.01
AGREEING_POLLS, MOST_POLLS = 3, 60
START_PATIENCE_S, END_PATIENCE_S = 20, 1800
ENDINGS = ("status.complete", "status.aborted")


class Subject:
    def __init__(self, instrument: Instrument | None, operator: Operator) -> None:
        self._instrument, self._operator = instrument, operator
        self._held: dict[str, Setting] = {}
        self._keyed: dict[str, Setting] = {}  # Those of them that the verifier must take back.
        self._proving = False
        self.simulated = bool(instrument and instrument.profile.simulated)
        self._poll_s = SIMULATED_POLL_S if self.simulated else POLL_S

    def reaches(self, point: str) -> bool:
        return bool(self._instrument and self._instrument.has(point))

    def overrides(self, point: str) -> bool:
        """A value is of no use without its switch, if the profile knows of one."""
        switch = f"{point}_on"
        is_switched = self._instrument and self._instrument.is_mapped(switch)
        return self.reaches(point) and (self.reaches(switch) or not is_switched)

    def patch(self, signals: Sequence[Signal]) -> None:
        """A simulator has no terminals for the verifier to wire, so it is told."""
        if self._instrument and self.simulated:
            for signal in signals:
                for terminal in signal.terminals:
                    self._instrument.write(
                        f"{terminal}.wire", signal.output if signal.source == "generator" else -1
                    )

    # Overrides

    def override(self, settings: Sequence[Setting]) -> None:
        """Afterwards exactly these are in force."""
        if self._held.keys() - {each.point for each in settings}:
            self.restore()
            self.restore_by_hand()
        changed = [each for each in settings if self._held.get(each.point) != each]
        self._held |= {each.point: each for each in changed}
        for each in changed:
            if self._instrument and self.overrides(each.point):
                self._instrument.override(each.point, each.value)
                if self.reaches(f"{each.point}_on"):
                    self._instrument.override(f"{each.point}_on", 1)
        if keyed := [each for each in changed if not self.overrides(each.point)]:
            self._keyed |= {each.point: each for each in keyed}
            lines = [f"{each.label}: {written(each.value)} {_(each.unit)}" for each in keyed]
            self._operator.tell(_("On the controller, note what was set before, then key in:"), lines)

    def restore(self) -> None:
        self._held = {}
        if self._instrument:
            self._instrument.restore()

    def restore_by_hand(self) -> None:
        if self._keyed:
            labels = [each.label for each in self._keyed.values()]
            self._operator.tell(_("On the controller, put these back as they were:"), labels)
            self._keyed = {}

    # Readings

    def point_for(self, reading: Reading) -> str | None:
        """None if it must be typed."""
        return next(filter(self.reaches, (reading.point, *reading.stand_ins)), None)

    def read(
        self,
        readings: Sequence[Reading],
        heading: str,
        before: Values | None = None,
        likely: Values | None = None,
    ) -> Values:
        linked = [each for each in readings if self.point_for(each)]
        typed = [each for each in readings if each not in linked and not each.by_link_only]
        values = self._settled(linked) if linked else {}
        return values | (
            self._operator.ask(to_type(typed, heading, before or {}, likely or {})) if typed else {}
        )

    def _settled(self, readings: Sequence[Reading]) -> Values:
        assert self._instrument
        polls: list[Values] = []
        restless, points = readings[0], {each.point: str(self.point_for(each)) for each in readings}
        self._operator.report(_("Waiting for the readings to settle…"))
        for left in reversed(range(MOST_POLLS)):
            self._operator.wait(self._poll_s)
            values = self._instrument.read(*points.values())
            try:
                latest = {each.point: believed(each, points[each.point], values) for each in readings}
            except LinkError:  # On its way to a new signal, a reading may pass through nonsense.
                if not left:
                    raise
                polls = []
                continue
            polls = [*polls, latest][-AGREEING_POLLS:]
            moving = [
                each for each in readings if spread([poll[each.point] for poll in polls]) > each.steady_within
            ]
            if not moving and len(polls) == AGREEING_POLLS:
                return polls[-1]
            restless = moving[0] if moving else restless
        name = points[restless.point]
        raise LinkError(_("{name} does not settle: check its wiring and the source", name=name))

    # Work that it does on request

    def launch(self, launch: Launch) -> None:
        """The flags of the last run stay set for a while, so wait for them to clear."""
        if not (self._instrument and self._launches(launch)):
            self._operator.tell(_("On the controller:"), [launch.instruction])
            return
        finished = self._status().get("status.finished")
        self._proving = True
        self._instrument.command(launch.command)
        self._await(
            lambda status: not _has_ended(status) or status.get("status.finished") != finished,
            START_PATIENCE_S,
            _("The controller did not start the prove: check its mode and alarms"),
        )

    def await_end(self, launch: Launch, results: Sequence[Reading]) -> None:
        if self._launches(launch):
            self._operator.report(_("Waiting for the prove to end…"))
            self._await(
                _has_ended, END_PATIENCE_S, _("The prove did not end: check the pulses and the contacts")
            )
            self._proving = False
            if self._status().get("status.aborted"):
                raise LinkError(_("The controller aborted the prove: check the pulses and the contacts"))
        elif any(self.reaches(each.point) for each in results):
            self._operator.tell(_("On the controller:"), [_("Wait until it reports the prove complete.")])

    def abort(self) -> None:
        """A prove that was cut short must not be left waiting for its detectors."""
        if self._instrument and self._proving and self.reaches("commands.abort"):
            self._proving = False
            self._instrument.command("commands.abort")

    def _launches(self, launch: Launch) -> bool:
        return self.reaches(launch.command) and self.reaches("status.complete")

    def _status(self) -> Values:
        assert self._instrument
        return self._instrument.read(*filter(self.reaches, (*ENDINGS, "status.finished")))

    def _await(self, holds: Callable[[Values], bool], patience_s: float, complaint: str) -> None:
        deadline = time.monotonic() + patience_s
        while not holds(self._status()):
            if time.monotonic() > deadline:
                raise LinkError(complaint)
            self._operator.wait(self._poll_s)


def _has_ended(status: Values) -> bool:
    return any(map(status.get, ENDINGS))
