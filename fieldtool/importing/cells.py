"""A cell under its heading, as a field's value."""

import re
from collections.abc import Collection
from datetime import date
from typing import Any

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Choice, Count, Field, Number
from fieldtool.fields.numbers import read_number
from fieldtool.fields.validation import not_allowed
from fieldtool.importing.headings import Heading, find_unit, folded, units_of
from fieldtool.language import LANGUAGES, _, speaking, written
from fieldtool.metrology.units import Unit

DASHES = ("-", "–", "—")  # How a printed table says "no value".
POINT_AND_RUN = re.compile(r"(\d+) ?/ ?\d+")
MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
WITH_UNIT = re.compile(r"(.*\d) ?([^\d\s.,][^\s]{0,9})")


def is_numeric(field: Field | None) -> bool:
    return field is not None and isinstance(field.spec, Number | Count)


def is_number(cell: Any) -> bool:
    try:
        read_number(str(cell))
    except ValueError:
        return False
    return True


def has_word(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[^\W\d_]{2}", cell))


def is_zero(cell: Any) -> bool:
    return bool(re.fullmatch(r"0([.,]0*)?", str(cell)))


def decimal_marks(text: str) -> set[str]:
    """The marks that cannot be separating thousands in this number."""
    last = re.search(r"\d([.,])\d+$", text)
    is_grouped = last and re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{last[1]}]\d{{3}})+", text)
    return {last[1]} if last and not is_grouped else set()


def read_cell(cell: Any, heading: Heading, marks: Collection[str]) -> Any:
    """`marks` are the decimal marks seen elsewhere in the table."""
    field = heading.field
    assert field
    if cell is None or cell in DASHES:
        return None
    if isinstance(field.spec, Choice):
        return _option(cell, field.spec)
    if not is_numeric(field):
        return cell
    if isinstance(cell, date):
        text = _("the spreadsheet turned this into a date; format the column as text and type it again")
        raise InputError(text)
    if field.name == "point" and (pair := POINT_AND_RUN.fullmatch(str(cell))):
        return pair[1]
    if isinstance(field.spec, Number):
        return _quantity(cell, field, heading.unit, marks)
    _require_one_reading(str(cell), ".,")  # A count has no fraction, so "40,000" would pass for 40.
    return cell


def _option(cell: Any, spec: Choice) -> Any:
    """By its value, or by its label in either language."""
    for language in LANGUAGES:
        with speaking(language):
            for option in spec.options:
                if folded(str(cell)) and folded(str(cell)) == folded(spec.show(option)) != str(option):
                    return option
    return cell


def _quantity(cell: Any, field: Field, unit: Unit | None, marks: Collection[str]) -> float:
    number = cell
    if isinstance(cell, str):
        text = cell
        if (parts := WITH_UNIT.fullmatch(cell)) and (own := find_unit(parts[2], field)):
            text, unit = parts[1], own
        _require_one_reading(text, marks)
        try:
            number = read_number(text)
        except ValueError:
            number = None
    if type(number) not in (int, float) or not abs(number) < 1e300:
        raise InputError(not_allowed(cell, field.spec.allowed()))
    value = unit.convert(number) if unit else float(number)
    if not _is_plausible(value, field):
        raise InputError(_doubt(number, field, unit))
    return value


def _require_one_reading(text: str, marks: Collection[str]) -> None:
    if (grouped := MAYBE_THOUSANDS.fullmatch(text)) and set(marks) - {grouped[1]}:
        raise InputError(_("“{value}” may be a fraction or thousands; use one decimal mark", value=text))


def _is_plausible(value: float, field: Field) -> bool:
    assert isinstance(field.spec, Number)
    return field.spec.low <= value <= field.spec.high


def _doubt(number: float, field: Field, unit: Unit | None) -> str:
    """Names the unit in which the number would be believed, taking the nearest in scale."""
    units = units_of(field)
    taken = unit or next(iter(units), None)
    shown = f"{shortened(written(number))} {taken.spellings[0] if taken else ''}".strip()
    likely = [each for each in units if _is_plausible(each.convert(number), field)]
    if not likely:
        return not_allowed(shown, field.spec.allowed())
    return _(
        "{value} is implausible; if it is in {unit}, put that unit in the heading",
        value=shown,
        unit=max(likely, key=lambda each: each.scale).spellings[0],
    )
