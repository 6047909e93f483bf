"""One run of a meter check, timed by the flow computer so that both lines count over the very same time."""

import threading
import time

from fieldtool.devices.computer.prove import Cancelled, Show
from fieldtool.devices.computer.readings import Reading
from fieldtool.devices.errors import LinkError, Unacknowledged
from fieldtool.devices.instrument import Instrument
from fieldtool.language import _

NEEDED = ("commands.check", "check_status.running", "check_status.complete", "check_run.time_s")
POLL_S, PATIENCE_S = 0.1, 30.0
LEAST_SHARE = 0.9  # Of the duration that was set: a flow computer times a run by whole cycles.


class LineCheck:
    """The points of `check_run` count up while a run goes on, and then hold its result."""

    def __init__(
        self, instrument: Instrument, duration_s: float, cancel: threading.Event, show: Show
    ) -> None:
        self._instrument, self._duration_s, self._cancel, self._show = instrument, duration_s, cancel, show

    def prepare(self, working_line: int, control_line: int, *quantities: str) -> None:
        """`quantities` are those that a run cannot do without."""
        settings = {
            "check.working_line": working_line,
            "check.control_line": control_line,
            "check.duration_s": self._duration_s,
        }
        self._instrument.require(*NEEDED, *settings, *(f"check_run.{name}" for name in quantities))
        self._require_idle()
        for name, value in settings.items():
            self._instrument.write(name, value)

    def run(self) -> Reading:
        before, lost = self._require_idle(), None
        earlier = self._group("check_run")
        if self._cancel.is_set():
            raise Cancelled(_("The run was cancelled"))
        try:
            self._instrument.command("commands.check")
        except Unacknowledged as error:  # It is never repeated. The status will tell whether it acted.
            lost = error
        try:
            ended = self._await_end(before, lost)
        except Cancelled:
            if self._instrument.has("commands.abort_check"):
                self._instrument.command("commands.abort_check")
            raise
        if not ended["complete"]:
            raise LinkError(_("The flow computer aborted the run; check both lines and its alarms"))
        result = self._read("check_run")
        if self._read("check_run") != result or self._read("check_status") != ended:
            raise LinkError(_("Another run began while this one was being read, so it was not recorded"))
        if result == earlier or result.get("time_s", 0) < LEAST_SHARE * self._duration_s:
            raise LinkError(_("The run's totals are frozen, or it was cut short: check the flow computer"))
        return result

    def _require_idle(self) -> Reading:
        if (status := self._group("check_status"))["running"]:
            raise LinkError(_("The flow computer is already making a check; wait for that run to end"))
        return status

    def _await_end(self, before: Reading, lost: LinkError | None) -> Reading:
        """The last run's flag stays set, so a run counts once seen running or counted as finished."""
        deadline, started = time.monotonic() + PATIENCE_S / 3, False
        while True:
            status = self._read("check_status")
            started |= bool(status["running"]) or status.get("finished") != before.get("finished")
            if started and not status["running"] and self._read("check_status") == status:
                return status
            if started:
                self._show(self._read("check_run"))
            elif time.monotonic() > deadline:
                raise lost or LinkError(
                    _("The flow computer did not start the run: check its mode and alarms")
                )
            self._pause()

    def _read(self, group: str) -> Reading:
        """A run outlives a fault of the link that lasts less than our patience."""
        deadline = time.monotonic() + PATIENCE_S
        while True:
            try:
                return self._group(group)
            except LinkError as error:
                self._show(error)
                if error.lasting or time.monotonic() > deadline:
                    raise
            self._pause()

    def _group(self, group: str) -> Reading:
        names = filter(self._instrument.has, self._instrument.profile.mapped(group))
        return {name.partition(".")[2]: value for name, value in self._instrument.read(*names).items()}

    def _pause(self) -> None:
        if self._cancel.wait(POLL_S):
            raise Cancelled(_("The run was cancelled"))
