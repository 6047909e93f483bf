"""From the number that an instrument stores to the unit that a point's name promises, and back."""

import re
from dataclasses import dataclass
from decimal import Decimal

from fieldtool.devices.profiles.point import Point
from fieldtool.fields import FieldProblem
from fieldtool.importing.headings import folded
from fieldtool.language import _
from fieldtool.metrology.units import UNITS, Unit

# By the ending of a name. A longer ending comes before any that it ends with.
ENDINGS = {
    "_mass_flow": "t/h",
    "_flow": "m³/h",
    "_m3_h": "m³/h",
    "_t_h": "t/h",
    "_kg_m3": "kg/m³",
    "_m3": "m³",
    "_t": "t",
    "_mpa": "MPa",
    "_c": "°C",
    "_us": "µs",
    "_s": "s",
    "_cst": "cSt",
    "_pct": "%",
}
AS_IT_IS = Unit(("",))
# Instruments are set to these too, though no protocol's table has them.
RATES = {
    "m³/h": (Unit(("l/h", "л/ч"), Decimal("0.001")), Unit(("l/s", "л/с"), Decimal("3.6"))),
    "t/h": (
        Unit(("kg/min", "кг/мин"), Decimal("0.06")),
        Unit(("kg/s", "кг/с"), Decimal("3.6")),
        Unit(("g/s", "г/с"), Decimal("0.0036")),
    ),
}
RESPELLINGS = {r"/(hr|hour)$": "/h", r"/час$": "/ч", r"/sec$": "/s", r"\(g\)$|\(?изб\w*\.?\)?$": ""}


@dataclass(frozen=True)
class Conversion:
    scale: Decimal
    source: Unit
    unit: str  # Of the result.

    def as_displayed(self, stored: float) -> float:
        """In the instrument's own unit."""
        return float(Decimal(repr(stored)) * self.scale)

    def from_stored(self, stored: float) -> float:
        return self.source.convert(self.as_displayed(stored))

    def to_stored(self, value: float) -> float:
        return float((Decimal(repr(value)) / self.source.scale - self.source.offset) / self.scale)


def promised_unit(name: str) -> str | None:
    last = "_" + name.rpartition(".")[2]
    return next((unit for ending, unit in ENDINGS.items() if last.endswith(ending)), None)


def conversion_of(name: str, point: Point) -> Conversion:
    """A name that promises no unit leaves the value in the instrument's."""
    scale, promised = Decimal(repr(point.scale)), promised_unit(name)
    if not promised or not point.unit:
        return Conversion(scale, AS_IT_IS, promised or point.unit or "")
    units, given = (*UNITS[promised], *RATES.get(promised, ())), point.unit
    for pattern, plain in RESPELLINGS.items():
        given = re.sub(pattern, plain, given, flags=re.IGNORECASE)
    for unit in units:
        if folded(given) in map(folded, unit.spellings):
            return Conversion(scale, unit, promised)
    known = ", ".join(unit.spellings[0] for unit in units)
    raise FieldProblem(
        _("“{unit}” does not suit this quantity; known: {known}", unit=point.unit, known=known)
    )
