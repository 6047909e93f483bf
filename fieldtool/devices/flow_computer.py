"""A flow computer that drives a prover."""

import contextlib
import threading
import time
from collections.abc import Callable, Sequence
from statistics import fmean

from fieldtool.devices.modbus import LinkError, ModbusLink
from fieldtool.devices.profile import load_profile
from fieldtool.devices.settings import LinkSettings
from fieldtool.language import _

Reading = dict[str, float]
PROVING, COMPLETE = 1, 2
POLL_S = 0.1
START_WITHIN_S = 5
SILENCE_TOLERATED_S = 30


class FlowComputer:
    def __init__(self, settings: LinkSettings) -> None:
        self.profile = load_profile(str(settings.profile))
        self._link = ModbusLink(settings)

    @property
    def simulated(self) -> bool:
        return self.profile.simulated

    @property
    def source(self) -> str:
        """How a reading remembers where it came from."""
        return "simulator" if self.simulated else "modbus"

    def live(self) -> Reading:
        return self._link.read(self.profile.live)

    def set_simulated_flow(self, flow: float) -> None:
        """Real valves are the operator's to turn."""
        if self.simulated:
            self._link.write(self.profile.commands["set_flow"], flow)

    def prove(
        self, cancel: threading.Event | None = None, show: Callable[[Reading], None] = lambda live: None
    ) -> list[Reading]:
        """Launch the piston and wait. Two pairs of detectors give two runs."""
        before = self._link.read(self.profile.status)
        if before["state"] == PROVING:
            raise LinkError(_("The flow computer is already proving; wait for that run to end"))
        samples = [self.live()]
        with contextlib.suppress(LinkError):  # Only the reply may be lost; the status will tell.
            self._link.write(self.profile.commands["prove"], 1)
        ended = self._await_end(before, samples, cancel or threading.Event(), show)
        if ended["state"] != COMPLETE:
            raise LinkError(_("The flow computer aborted the run; check the prover and its detectors"))
        first, second = self._link.read(self.profile.run), self._link.read(self.profile.second_run)
        if self._link.read(self.profile.status) != ended:
            raise LinkError(_("Another run began while this one was being read, so it was not recorded"))
        first |= _steadiness(samples)
        return [first, first | second] if second.get("section") else [first]

    def close(self) -> None:
        self._link.close()

    def _await_end(
        self,
        before: Reading,
        samples: list[Reading],
        cancel: threading.Event,
        show: Callable[[Reading], None],
    ) -> Reading:
        launched = heard = time.monotonic()
        while not cancel.wait(POLL_S):
            try:
                status = self._link.read(self.profile.status)
                samples.append(self.live())
            except LinkError:
                if time.monotonic() - heard > SILENCE_TOLERATED_S:
                    raise
                continue
            heard = time.monotonic()
            show(samples[-1])
            if status["finished"] != before["finished"]:
                return status
            if status["state"] != PROVING and heard - launched > START_WITHIN_S:
                raise LinkError(_("The flow computer did not start the run"))
        self._link.write(self.profile.commands["abort"], 1)
        raise LinkError(_("The run was cancelled"))


def _steadiness(samples: Sequence[Reading]) -> Reading:
    """How far temperature and flow moved, from the live values polled during the run."""
    flows = [sample["flow"] for sample in samples]
    if (mean := fmean(flows)) <= 0:
        raise LinkError(_("The meter showed no flow during the run; check its pickup"))
    sensors = [[sample[name] for sample in samples] for name in samples[0] if name.endswith("temperature_c")]
    return {
        "temperature_change_c": round(max(max(each) - min(each) for each in sensors), 4),
        "flow_change_pct": round(max(abs(flow - mean) for flow in flows) / mean * 100, 3),
        "meter_flow_m3_h": round(mean, 4),
    }
