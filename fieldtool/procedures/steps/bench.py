"""A bench: known signals go into an instrument, and what it shows is judged. Tasks are data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

from fieldtool.fields import Number
from fieldtool.language import N_

# A burst is a counted train of pulses. A gate closes the start contact, and the stop contact that many
# pulses of the running frequency later.
SignalKind = Literal["current", "voltage", "resistance", "period", "frequency", "burst", "gate"]
SIGNAL_UNITS: dict[SignalKind, str] = {
    "current": N_("mA"),
    "voltage": N_("V"),
    "resistance": N_("Ω"),
    "period": N_("µs"),
    "frequency": N_("Hz"),
    "burst": N_("Hz"),
    "gate": N_("Hz"),
}


class Signal(NamedTuple):
    source: str  # Its family: "generator" or "calibrator".
    kind: SignalKind
    output: int  # Among the source's outputs of this kind. Bursts and gates use the frequency outputs.
    value: float  # In the unit of its kind.
    terminals: tuple[str, ...]  # The instrument's inputs that it is wired to.
    pulses: int = 0


class Setting(NamedTuple):
    """A value that the instrument must use in place of a live one, in the unit that it displays."""

    point: str
    label: str
    value: float
    unit: str


class Reading(NamedTuple):
    point: str
    spec: Number  # Its label is already translated.
    steady_within: float = 0  # How far it may wander and still count as settled.
    rollover: float | None = None  # A totalizer starts again from zero here. Its increment is what counts.
    by_link_only: bool = False  # Worth having, but not worth typing unless the task fails.
    stand_ins: tuple[str, ...] = ()  # Other points that show the same, for a profile that lacks this one.


class Launch(NamedTuple):
    """Work that the instrument must be asked to start, and that it reports complete."""

    command: str
    instruction: str


@dataclass(frozen=True, kw_only=True)
class Task:
    """One measurement. Its texts are translated."""

    id: str
    title: str
    wiring: tuple[str, ...]  # Neighbours that are wired alike follow each other with no pause.
    signals: tuple[Signal, ...]  # Held throughout.
    settings: tuple[Setting, ...] = ()
    inputs: tuple[Reading, ...] = ()  # Read once the signals have settled.
    launch: Launch | None = None
    shot: Signal | None = None  # Sent after the launch.
    shots: int = 1
    results: tuple[Reading, ...] = ()  # Read after the shot.

    def every_signal(self) -> list[Signal]:
        return [*self.signals, *([self.shot] * self.shots if self.shot else [])]

    def applied(self) -> dict[str, Any]:
        """What a measurement must have been made with to stand for this task, as JSON holds it."""
        return {
            "signals": [
                [each.kind, each.value, each.pulses, *each.terminals] for each in self.every_signal()
            ],
            "settings": {each.point: each.value for each in self.settings},
            "readings": [each.point for each in (*self.inputs, *self.results)],
        }


class Measurement(NamedTuple):
    values: Mapping[str, float]  # By point.
    source: str


class Discarded(NamedTuple):
    """A measurement that no longer counts. The texts are Russian, since they go on the protocol."""

    title: str
    outcome: str
    reason: str


class Mark(NamedTuple):
    """One error beside its limit."""

    label: str
    clause: str
    error_pct: float
    limit_pct: float
    passed: bool


class BenchRules(Protocol):
    stop_clause: str  # The one that ends a verification at its first failure.

    def described(self, draft: Mapping[str, Any]) -> dict[str, Any]:
        """The draft with the forms' answers where the job keeps them. Any form may be unanswered yet."""

    def tasks(self, job: Any) -> Sequence[Task]:
        """In their mandatory order."""

    def recorded(
        self, job: Any, measured: Mapping[str, Measurement], discarded: Sequence[Discarded]
    ) -> dict[str, Any]:
        """The tables of the job that these measurements change."""

    def marks(self, job: Any, result: Any) -> Mapping[str, Sequence[Mark]]:
        """By task."""

    def objection(self, result: Any) -> str | None:
        """Why no further task may be made."""
