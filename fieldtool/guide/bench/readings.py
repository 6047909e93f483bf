"""What the instrument under test shows, whether it is typed or read."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any

from pydantic import create_model

from fieldtool.devices.errors import LinkError
from fieldtool.errors import InputError
from fieldtool.fields import Table, from_form
from fieldtool.guide.bench.operator import Request
from fieldtool.language import _, written
from fieldtool.procedures.steps.bench import Reading

Values = dict[str, float]


def to_type(
    readings: Sequence[Reading], heading: str, before: Mapping[str, float], likely: Mapping[str, float]
) -> Request:
    fields: dict[str, Any] = {_field(each): (Annotated[float, each.spec], ...) for each in readings}
    model = create_model("Shown", __base__=Table, **fields)

    def accept(typed: Mapping[str, Any]) -> Values:
        table = from_form(model, typed)
        values = {each.point: getattr(table, _field(each)) for each in readings}
        increments(readings, before, values)  # A slip is caught while the form is still open.
        return values

    offered = {_field(each): likely[each.point] for each in readings if each.point in likely}
    return Request(heading, model=model, accept=accept, offered=offered)


def increments(
    readings: Sequence[Reading], before: Mapping[str, float], after: Mapping[str, float]
) -> Values:
    """What each totalizer has counted. One that shows less has rolled over, or is misread."""
    counted = {}
    for each in readings:
        if each.rollover and each.point in before:
            turn = Decimal(repr(each.rollover))
            step = Decimal(repr(after[each.point])) - Decimal(repr(before[each.point]))
            if step < 0 and (step := step + turn) > turn / 2:
                text = _(
                    "{name} is below its {before} before the pulses",
                    name=each.spec.label,
                    before=written(before[each.point]),
                )
                raise InputError(text, _field(each))
            counted[each.point] = float(step)
    return counted


def _field(reading: Reading) -> str:
    return reading.point.replace(".", "_")


def spread(values: Sequence[float]) -> float:
    return max(values) - min(values)


def believed(reading: Reading, point: str, values: Values) -> float:
    try:
        return reading.spec.read(values.get(point))
    except ValueError:
        text = _(
            "{name} must be {allowed}: check its point in the profile",
            name=point,
            allowed=reading.spec.allowed(),
        )
        raise LinkError(text) from None
