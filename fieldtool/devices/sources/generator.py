"""A generator of currents, frequencies, periods, bursts and contacts, such as УПВА-Т.

Its maker does not publish a protocol, so this driver knows only the names of points. The profile makes
each of them a Modbus point or a text command.
"""

import time
from collections.abc import Sequence

from fieldtool.devices.errors import LinkError
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.sources.source import Wait
from fieldtool.language import _
from fieldtool.procedures.steps.bench import Signal

BUSY, STOP = "status.busy", "commands.stop"
MARGIN_S = 2
BETWEEN_PASSES_S = 5  # For the controller to turn the piston round, as it believes.


class Generator:
    def __init__(self, instrument: Instrument, wait: Wait) -> None:
        self._instrument, self._wait = instrument, wait

    def offers(self, signal: Signal) -> bool:
        switches = [] if signal.pulses else filter(self._instrument.is_mapped, [_switch(signal)])
        return all(map(self._instrument.has, (*_points(signal), *switches)))

    def hold(self, signals: Sequence[Signal]) -> None:
        """Outputs go on as overrides, so that after a crash the next start offers to switch them off."""
        instrument = self._instrument
        for signal in signals:
            (value,), switch = _points(signal), _switch(signal)
            if instrument.is_mapped(switch):
                instrument.write(value, signal.value)
                instrument.override(switch, 1, back_to=0)
            else:
                instrument.override(value, signal.value, back_to=0)

    def fire(self, signal: Signal, times: int) -> None:
        instrument = self._instrument
        instrument.override(STOP, 1, back_to=1)  # So that restoring ends the train, even after a crash.
        if signal.kind == "burst":
            instrument.write("burst.frequency", signal.value)
        instrument.write(f"{signal.kind}.pulses", signal.pulses)
        duration = signal.pulses / signal.value
        for earlier in range(times):
            self._wait(BETWEEN_PASSES_S if earlier and not instrument.profile.simulated else 0)
            instrument.command(f"{signal.kind}.start")
            if instrument.has(BUSY):
                self._await_idle(duration)
            else:
                self._wait(duration + MARGIN_S)

    def off(self) -> None:
        self._instrument.restore()

    def _await_idle(self, duration: float) -> None:
        """A real one may be slow to raise its flag, so it is not believed before the pulses can have gone."""
        started, simulated = time.monotonic(), self._instrument.profile.simulated
        self._wait(0 if simulated else duration)
        while self._instrument.value(BUSY):
            if time.monotonic() > started + 2 * duration + 10 * MARGIN_S:
                raise LinkError(
                    _("The generator is still busy long after its pulses were due: check its display")
                )
            self._wait(0.02 if simulated else 0.5)


def _switch(signal: Signal) -> str:
    return f"{signal.kind}_{signal.output}.on"


def _points(signal: Signal) -> tuple[str, ...]:
    """No train is started that could not be stopped."""
    if signal.kind == "burst":
        return "burst.frequency", "burst.pulses", "burst.start", STOP
    if signal.kind == "gate":
        return "gate.pulses", "gate.start", STOP
    return (f"{signal.kind}_{signal.output}.value",)
