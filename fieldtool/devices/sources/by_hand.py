"""A source that the verifier works from its keypad, when told."""

from collections.abc import Callable, Sequence

from fieldtool.language import N_, _, written
from fieldtool.procedures.steps.bench import SIGNAL_UNITS, Signal

# Shows a heading and its lines, and returns when they are done.
Tell = Callable[[str, Sequence[str]], object]
LINES = {
    "current": N_("current output {output}: {value} {unit}"),
    "voltage": N_("DC voltage: {value} {unit}"),
    "resistance": N_("resistance, four wires: {value} {unit}"),
    "period": N_("period output {output}: {value} {unit}"),
    "frequency": N_("frequency output {output}: {value} {unit}"),
    "burst": N_("a burst of {pulses} pulses at {value} {unit} on frequency output {output}"),
    "gate": N_("the start contact, then the stop contact after {pulses} pulses"),
}


class ByHand:
    def __init__(self, name: str, tell: Tell) -> None:
        self._name, self._tell = name, tell
        self._on = False

    def offers(self, signal: Signal) -> bool:
        return True

    def hold(self, signals: Sequence[Signal]) -> None:
        self._on = True
        self._tell(_("On {name}, set and switch on:", name=self._name), [_line(each) for each in signals])

    def fire(self, signal: Signal, times: int) -> None:
        self._on = True
        lines = [_line(signal), *([_("passes in all: {count}", count=times)] if times > 1 else [])]
        self._tell(_("On {name}, send this and wait for its end:", name=self._name), lines)

    def off(self) -> None:
        if self._on:
            self._tell(_("On {name}, switch the outputs off.", name=self._name), [])
            self._on = False


def _line(signal: Signal) -> str:
    unit = _(SIGNAL_UNITS[signal.kind])
    return _(
        LINES[signal.kind], output=signal.output, value=written(signal.value), unit=unit, pulses=signal.pulses
    )
