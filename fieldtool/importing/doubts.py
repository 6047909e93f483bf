"""Values that are each within bounds, but cannot all be true of one stream."""

from fieldtool.errors import InputError
from fieldtool.fields import Table
from fieldtool.language import _, written

# Instruments on one stream stand within a few tenths of an MPa; a column in bar is ten times higher.
SUSPECT_RATIO, SUSPECT_DIFFERENCE_MPA = 5, 2
SUSPECT_DIFFERENCE_C = 20  # They stand within a few degrees; a column in °F is over 20 higher from −15 °C up.


def question_run(run: Table) -> None:
    """Wherever it came from. One that is excluded may be so for this very reason."""
    if not getattr(run, "excluded", None):
        question_pressures(run)
        _question_temperatures(run)


def _question_temperatures(run: Table) -> None:
    """A compact prover's rods are in the open air, so they are left out."""
    given = {name: value for name, value in run if name.endswith("_temperature_c") and value is not None}
    given.pop("rod_temperature_c", None)
    low, high = min(given.values(), default=0), max(given.values(), default=0)
    if high - low > SUSPECT_DIFFERENCE_C:
        doubt = _(
            "{high} °C is implausible beside {low} °C in the same run; check the units of both",
            high=written(high),
            low=written(low),
        )
        raise InputError(doubt, max(given, key=given.__getitem__))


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
