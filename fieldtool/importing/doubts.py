"""Values that are each within bounds, but cannot all be true of one stream."""

from fieldtool.errors import InputError
from fieldtool.fields import Table
from fieldtool.language import _, written
from fieldtool.procedures.archive.period import Stream

# Instruments on one stream stand within a few tenths of an MPa; a column in bar is ten times higher.
SUSPECT_RATIO, SUSPECT_DIFFERENCE_MPA = 5, 2
# In t/m³. An amount in kilograms or litres is a thousand times off; a counter that stuck a while is not.
LIGHTEST, HEAVIEST = 0.01, 100
LEAST_COMPARED = 10  # Of t or m³. A trickle may be lost in the rounding of a counter.


def question_pressures(row: Table) -> None:
    """Bounds alone would believe 6.2 bar written under an MPa heading."""
    pressures = {name: value for name, value in row if name.endswith("pressure_mpa") and value}
    low, high = min(pressures.values(), default=0), max(pressures.values(), default=0)
    if high > SUSPECT_RATIO * low and high - low > SUSPECT_DIFFERENCE_MPA:
        doubt = _(
            "{high} MPa is implausible beside {low} MPa in the same row; check the units of both",
            high=written(high),
            low=written(low),
        )
        raise InputError(doubt, max(pressures, key=pressures.__getitem__))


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
