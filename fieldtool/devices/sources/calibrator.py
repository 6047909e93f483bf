"""The 9100 calibrator: one output, set by the SCPI commands in its profile."""

from collections.abc import Sequence

from fieldtool.devices.instrument import Instrument
from fieldtool.devices.sources.source import Wait
from fieldtool.procedures.steps.bench import Signal

BASE_UNITS = {"voltage": 1, "resistance": 1, "current": 1000}  # Its commands take V, Ω and A.


class Calibrator:
    def __init__(self, instrument: Instrument, wait: Wait) -> None:
        self._instrument = instrument

    def offers(self, signal: Signal) -> bool:
        return signal.kind in BASE_UNITS and all(map(self._instrument.has, _points(signal)))

    def hold(self, signals: Sequence[Signal]) -> None:
        instrument, (signal,) = self._instrument, signals
        if signal.kind != "resistance":
            instrument.command("direct")
        instrument.write(signal.kind, signal.value / BASE_UNITS[signal.kind])
        if signal.kind == "resistance":
            instrument.write("four_wire", 1)
        instrument.override("output", 1, back_to=0)

    def fire(self, signal: Signal, times: int) -> None:
        raise ValueError(f"A calibrator offers no {signal.kind}")

    def off(self) -> None:
        self._instrument.restore()


def _points(signal: Signal) -> tuple[str, ...]:
    return signal.kind, "four_wire" if signal.kind == "resistance" else "direct", "output"
