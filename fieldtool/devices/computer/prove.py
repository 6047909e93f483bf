"""One run of the prover: request it, see the old flags clear, await its end, and read it as one set."""

import threading
import time
from collections.abc import Callable
from typing import TypeVar

from fieldtool.devices.computer.readings import Reading, is_stale, second_run, steadiness
from fieldtool.devices.errors import LinkError, Unacknowledged
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.profiles.roles import meaning_of
from fieldtool.language import _

T = TypeVar("T")
Results = tuple[Reading, Reading]  # For each pair of detectors.
Show = Callable[[Reading | LinkError], None]
NEEDED = ("status.complete", "run.time_s", "run.pulses")
# If the instrument has these, a run read without them could be taken for something that it is not.
NEEDED_IF_MAPPED = ("status.aborted", "run.section", "run.passes", "second_run.pulses")
START_WITHIN = 1 / 3  # Of the patience.


class Cancelled(LinkError):
    pass


class Overtaken(LinkError):
    lasting = True


class Prove:
    def __init__(
        self,
        instrument: Instrument,
        live: Callable[[], Reading],
        show: Show,
        cancel: threading.Event,
        patience_s: float,
        poll_s: float,
    ) -> None:
        self._instrument, self._live, self._show, self._cancel = instrument, live, show, cancel
        self._patience_s, self._poll_s = patience_s, poll_s
        self._launches = instrument.has("commands.prove")
        self._samples: list[Reading] = []
        self._names = {
            group: list(filter(instrument.has, instrument.profile.mapped(group)))
            for group in ("status", "run", "second_run")
        }

    def run(self) -> list[Reading]:
        instrument = self._instrument
        instrument.require(*NEEDED, *filter(instrument.is_mapped, NEEDED_IF_MAPPED))
        if instrument.is_mapped("second_run.pulses"):
            instrument.require("second_run.section", "second_run.time_s")
        before = self._persist(self._settled_status, briefly=True)
        if before.get("running"):
            raise LinkError(_("The flow computer is already proving; wait for that run to end"))
        earlier = self._persist(self._results, briefly=True)
        self._persist(self._sample, briefly=True)
        if self._cancel.is_set():
            raise Cancelled(_("The run was cancelled"))
        lost = self._request() if self._launches else None
        try:
            ended = self._await_end(before, lost)
        except Cancelled:
            if not (self._launches and instrument.has("commands.abort")):
                raise Cancelled(
                    _("No longer watching. If a run is under way, stop it on the panel")
                ) from None
            instrument.command("commands.abort")
            raise
        if ended.get("aborted"):
            raise LinkError(_("The flow computer aborted the run: {cause}", cause=self._abort_cause(ended)))
        first, second = self._persist(lambda: self._fresh_results(earlier, before, ended))
        first = {name: value for name, value in first.items() if name != "number"} | steadiness(self._samples)
        return [first, second_run(first, second)] if second.get("pulses") else [first]

    def _request(self) -> LinkError | None:
        """It is never repeated. If only the reply was lost, the status will tell."""
        try:
            self._instrument.command("commands.prove")
        except Unacknowledged as error:
            return error
        return None

    def _await_end(self, before: Reading, lost: LinkError | None) -> Reading:
        """The last run's flags stay set for a while, so they count only once they have been seen to clear."""
        deadline = time.monotonic() + self._patience_s * START_WITHIN
        cleared, started = not _has_ended(before), False
        while True:
            status = self._persist(self._status)
            self._persist(self._sample)
            if status.get("finished") != before.get("finished") or (cleared and _has_ended(status)):
                status = self._persist(self._settled_status)
                if _has_ended(status):
                    return status
            cleared |= not _has_ended(status)
            # With no flag for "running", a first run shows nothing until it ends.
            started |= bool(status.get("running", not _has_ended(status)))
            if started and status.get("running") == 0 and not _has_ended(status):
                started, deadline = False, time.monotonic() + self._patience_s * START_WITHIN
            if not started and not self._launches:
                del self._samples[:-1]
            elif not started and time.monotonic() > deadline:
                raise lost or LinkError(
                    _("The flow computer did not start the run: check its mode and alarms")
                )
            self._pause()

    def _fresh_results(self, earlier: Results, before: Reading, ended: Reading) -> Results:
        """Read twice, since the results may span several requests and be posted after the flag."""
        results, again = self._results(), self._results()
        if self._settled_status() != ended or not _is_next(before, ended):
            raise Overtaken(_("Another run began while this one was being read, so it was not recorded"))
        if is_stale(results[0], earlier[0], ended):
            raise LinkError(_("The run's results are frozen at an earlier run's: check the prove report"))
        if again != results:
            raise LinkError(_("The run's results keep changing: check that they are not live values"))
        return results

    def _results(self) -> Results:
        first, second = self._groups("run", "second_run")
        return first, second

    def _status(self) -> Reading:
        return self._groups("status")[0]

    def _settled_status(self) -> Reading:
        """Flags and counters come in separate requests, and the run may end between them."""
        for _attempt in range(3):
            if (status := self._status()) == self._status():
                return status
        raise LinkError(_("The prover's status keeps changing: check its points in the profile"))

    def _groups(self, *groups: str) -> list[Reading]:
        names = [self._names[group] for group in groups]
        values = self._instrument.read(*(name for each in names for name in each), attempts=1)
        return [{name.partition(".")[2]: values[name] for name in each if name in values} for each in names]

    def _sample(self) -> None:
        self._samples.append(self._live())
        self._show(self._samples[-1])

    def _abort_cause(self, status: Reading) -> str:
        """From a code, or from flags named status.abort_…"""
        points = self._instrument.profile.points
        causes = []
        for name, value in status.items():
            point = points[f"status.{name}"]
            if name == "abort_cause" and value:
                causes.append(meaning_of(point, value) or _("code {code}", code=int(value)))
            elif name.startswith("abort_") and value:
                causes.append(point.note or name)
        advice = _("check the prover and its detectors")
        return "; ".join([*causes, advice])

    def _persist(self, read: Callable[[], T], briefly: bool = False) -> T:
        """Before the launch there is no run to lose, so a fault is reported sooner."""
        deadline = time.monotonic() + self._patience_s * (0.1 if briefly else 1)
        while True:
            try:
                return read()
            except LinkError as error:
                self._show(error)
                if error.lasting or time.monotonic() > deadline:
                    raise
            self._pause()

    def _pause(self) -> None:
        if self._cancel.wait(self._poll_s):
            raise Cancelled(_("The run was cancelled"))


def _has_ended(status: Reading) -> bool:
    return bool(status.get("complete") or status.get("aborted")) and not status.get("running")


def _is_next(before: Reading, ended: Reading) -> bool:
    """A counter that has fallen has rolled over."""
    return ended.get("finished", 0) <= before.get("finished", 0) + 1
