"""Shows each point's value, for the verifier to compare with the instrument's own display."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fieldtool.devices.connection import Connection
from fieldtool.devices.errors import LinkError, Refused
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.links.coding import Value
from fieldtool.devices.links.modbus import ModbusLink
from fieldtool.devices.profiles.point import KNOWN
from fieldtool.devices.profiles.roles import label_of, meaning_of
from fieldtool.errors import InputError
from fieldtool.language import _, written

Found = dict[str, Value | LinkError]


@dataclass(frozen=True)
class Sight:
    text: str  # The value, or why there is none.
    is_sound: bool
    is_zero: bool = False

    def is_like(self, other: "Sight") -> bool:
        return (self.is_sound, self.is_zero) == (other.is_sound, other.is_zero)


def read_each(read: Callable[[Sequence[str]], dict[str, Value]], names: Sequence[str]) -> Found:
    """One wrong address gets a whole request refused, so the names are halved until it stands alone."""
    try:
        return dict(read(names))
    except Refused as refusal:
        if not refusal.lasting:
            raise
        if len(names) == 1:
            return {names[0]: refusal}
    half = len(names) // 2
    return read_each(read, names[:half]) | read_each(read, names[half:])


def sight_of(connection: Connection, name: str, value: Value | LinkError) -> Sight:
    point, conversion = connection.profile.points[name], connection.conversions[name]
    if isinstance(value, LinkError):
        return Sight(str(value), is_sound=False)
    if isinstance(value, str):
        return Sight(value, is_sound=True, is_zero=not value)
    if not math.isfinite(value):
        return Sight(_("not a number"), is_sound=False)
    if value == point.absent:
        return Sight(_("not fitted"), is_sound=True)
    own = f"{_number(conversion.as_displayed(value))} {point.unit or _(conversion.unit)}".strip()
    if meaning := meaning_of(point, value):
        own += f" ({meaning})"
    elif conversion.as_displayed(value) != conversion.from_stored(value):
        own += f" = {_number(conversion.from_stored(value))} {_(conversion.unit)}"
    return Sight(own, is_sound=True, is_zero=not value)


class Commissioning:
    def __init__(self, instrument: Instrument) -> None:
        self.instrument, self._connection = instrument, instrument.connection
        self.names = instrument.profile.mapped()

    def unconfirmed(self) -> list[str]:
        return [name for name in self.names if not self.instrument.has(name)]

    def needs_a_look(self) -> bool:
        return bool(self.unconfirmed() or self.caution())

    def caution(self) -> str:
        """Two instruments that tell no serial number can be told apart only by the verifier."""
        if not (day := self.instrument.recognition.taken_on_trust_since()):
            return ""
        return _(
            "This name's points were confirmed on {day}. If that was another instrument, "
            "go back and give this one its own name.",
            day=f"{day:%d.%m.%Y}",
        )

    def look(self, names: Sequence[str] = ()) -> dict[str, Sight]:
        """By reading only."""
        found = read_each(
            self.instrument.peek, list(filter(self._connection.is_readable, names or self.names))
        )
        return {name: sight_of(self._connection, name, value) for name, value in found.items()}

    def label(self, name: str) -> str:
        return label_of(name, self.instrument.profile.points[name])

    def where(self, name: str) -> str:
        point = self.instrument.profile.points[name]
        if isinstance(self._connection.link, ModbusLink):
            return str(point.number(self.instrument.settings.meter_run))
        return str(point.command or point.query)

    def acts(self, name: str) -> bool:
        """Whether confirming it lets the program write there."""
        return self.instrument.profile.points[name].access != "read"

    def question(self, name: str, sight: Sight | None) -> str:
        """What the verifier vouches for by confirming."""
        if self.acts(name):
            return _(
                "The program will WRITE to {where}, and a wrong write acts on live metering. "
                "Does the owner's list give {where} for “{label}”?",
                where=self.where(name),
                label=self.label(name),
            )
        known = _(KNOWN[self.instrument.profile.points[name].known])
        text = _(
            "{name} ({known}): does the display show the same, in the same unit?", name=name, known=known
        )
        if sight and sight.is_zero:
            text += " " + _("Zero proves little: look again after a run from its panel.")
        return text

    def require_confirmable(self, name: str, sight: Sight | None) -> None:
        """A command may be confirmed unseen, since some can only be written."""
        is_command = self.instrument.profile.points[name].access == "command"
        if not (is_command or not self._connection.is_readable(name) or (sight and sight.is_sound)):
            cause = sight.text if sight else _("no value has come")
            raise InputError(_("{name} cannot be confirmed: {cause}", name=name, cause=cause))

    def confirm(self, name: str, sight: Sight | None) -> None:
        self.require_confirmable(name, sight)
        self.instrument.confirm(name, seen=sight.text if sight else "")


def _number(value: float) -> str:
    """A wrong byte order gives numbers with dozens of zeros."""
    return written(float(f"{value:.10g}")) if not value or 1e-6 < abs(value) < 1e12 else f"{value:.3e}"
