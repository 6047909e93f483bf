"""Units that files and instruments use, and their conversion to the ones that jobs use."""

from decimal import Decimal
from typing import NamedTuple


class Unit(NamedTuple):
    """value in a job's unit = (value + offset) × scale."""

    spellings: tuple[str, ...]
    scale: Decimal = Decimal(1)
    offset: Decimal = Decimal(0)

    def convert(self, value: float) -> float:
        # Decimal arithmetic, so that 16.2 bar is the same float as 1.62 MPa.
        return float((Decimal(repr(value)) + self.offset) * self.scale)


UNITS: dict[str, tuple[Unit, ...]] = {
    "MPa": (
        Unit(("MPa", "МПа")),
        Unit(("kPa", "кПа"), Decimal("0.001")),
        Unit(("Pa", "Па"), Decimal("0.000001")),
        Unit(("bar", "barg", "бар"), Decimal("0.1")),
        Unit(("kgf/cm²", "кгс/см²", "kg/cm²", "кг/см²"), Decimal("0.0980665")),
        Unit(("psi", "psig"), Decimal("0.006894757293168")),
    ),
    "°C": (
        Unit(("°C", "C", "degC", "oC", "0C", "град", "град. С")),
        Unit(("°F", "F", "degF"), Decimal(5) / 9, Decimal(-32)),
    ),
    "kg/m³": (Unit(("kg/m³", "кг/м³")), Unit(("g/cm³", "г/см³", "t/m³", "т/м³"), Decimal(1000))),
    "s": (
        Unit(("s", "sec", "с", "сек")),
        Unit(("ms", "мс"), Decimal("0.001")),
        Unit(("min", "мин"), Decimal(60)),
    ),
    "µs": (Unit(("µs", "us", "мкс")), Unit(("ms", "мс"), Decimal(1000))),
    "m³/h": (Unit(("m³/h", "м³/ч")), Unit(("l/min", "л/мин"), Decimal("0.06"))),
    "t/h": (Unit(("t/h", "т/ч")), Unit(("kg/h", "кг/ч"), Decimal("0.001"))),
    "m³": (Unit(("m³", "м³")), Unit(("l", "л", "dm³", "дм³"), Decimal("0.001"))),
    "t": (Unit(("t", "т")), Unit(("kg", "кг"), Decimal("0.001"))),
    "cSt": (Unit(("cSt", "сСт", "mm²/s", "мм²/с")),),
    "pulses": (Unit(("pulses", "imp", "имп")),),
    "%": (Unit(("%", "pct")),),
}
