"""How much a totalizer has counted, across its rollovers."""

from decimal import Decimal

from fieldtool.devices.errors import LinkError
from fieldtool.devices.instrument import Instrument
from fieldtool.language import _

NATURAL_ROLLOVERS = {"int16": 2**16, "uint16": 2**16, "int32": 2**32, "uint32": 2**32}


class Totalizer:
    """Counts from when it is made. Read it at least twice in each turn of the counter."""

    def __init__(self, instrument: Instrument, name: str, start: float | None = None) -> None:
        self._instrument, self._name = instrument, name
        point = instrument.profile.points.get(name)
        self._last = instrument.value(name) if start is None else start
        assert point
        stored = point.rollover or NATURAL_ROLLOVERS.get(instrument.profile.type_of(point) or "")
        self.turn = instrument.connection.conversions[name].from_stored(stored) if stored else None
        self._counted = Decimal(0)
        self.rollovers = 0

    def increase(self) -> float:
        """Since the start, in the unit that the point's name promises."""
        return self.advance(self._instrument.value(self._name))

    def advance(self, reading: float) -> float:
        """The same, for a reading that has been taken already."""
        step = Decimal(repr(reading)) - Decimal(repr(self._last))
        if step < 0:
            turn = Decimal(repr(self.turn or 0))
            if not 0 <= step + turn < turn / 2:
                text = _(
                    "{name} went backwards: check for a reset, and its rollover in the profile",
                    name=self._name,
                )
                raise LinkError(text)
            step += turn
            self.rollovers += 1
        self._last = reading
        self._counted += step
        return float(self._counted)
