"""Amounts of an archive that are each within bounds, but cannot all be true."""

from fieldtool.errors import InputError
from fieldtool.language import _, written
from fieldtool.procedures.archive.period import AMOUNTS, Stream

SUSPECT_LINE_RATIO = 50  # A line may circulate more than the system delivers, but not as kilograms would.
# In t/m³. An amount in kilograms or litres is a thousand times off; a counter that stuck a while is not.
LIGHTEST, HEAVIEST = 0.01, 100
LEAST_COMPARED = 10  # Of t or m³. A trickle may be lost in the rounding of a counter.


def question_amounts(stream: Stream) -> None:
    """A period's mass and volume give its density."""
    mass, volume = stream.mass_t, stream.volume_m3 or stream.standard_volume_m3
    if mass and volume and max(mass, volume) > LEAST_COMPARED and not LIGHTEST < mass / volume < HEAVIEST:
        doubt = _(
            "{mass} t is implausible beside {volume} m³; check the units of both",
            mass=written(mass),
            volume=written(volume),
        )
        raise InputError(doubt, "mass_t")


def question_line(line: Stream, system: Stream) -> None:
    for amount in AMOUNTS:
        part, whole = line.measured(amount), system.measured(amount)
        if part and whole and whole > LEAST_COMPARED and part > SUSPECT_LINE_RATIO * whole:
            doubt = _(
                "a line's {part} is implausible beside the system's {whole}; check the units of both",
                part=written(part),
                whole=written(whole),
            )
            raise InputError(doubt)
