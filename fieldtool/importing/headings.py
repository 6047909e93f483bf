"""Tells which field a column's heading names, and in what unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from fieldtool.errors import InputError
from fieldtool.fields import Field, Number, Table, fields_of
from fieldtool.fields.validation import shortened
from fieldtool.language import LANGUAGES, _, speaking
from fieldtool.metrology.units import UNITS, Unit

LOOK_ALIKES = str.maketrans("авеёкмнорстух", "abeekmhopctyx")
# Columns that protocols have, but that are worked out here and not read.
COMPUTED = (
    *("№", "№ п/п", "№ изм", "№ измерения", "i", "run", "Q", "Qij", "расход"),
    *("flow", "V", "Vij", "f", "fij", "K", "Kij", "KF", "MF"),
    *("factor", "reference", "дата", "date", "примечание", "note", "notes", "comment"),
)


@dataclass(frozen=True)
class Heading:
    text: str
    field: Field | None  # None for a column that is not read.
    unit: Unit | None = None


def folded(text: str) -> str:
    """Without case, spacing, punctuation, or the difference between Latin and Cyrillic twins."""
    letters = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().translate(LOOK_ALIKES)
    return re.sub(r"[^\w/%]|_", "", letters)


def read_heading(text: str, model: type[Table]) -> Heading | None:
    """None if the heading is unknown. A known quantity in an unknown unit is an error."""
    names = names_of(model)
    splits = [
        (text, ""),
        *((text[: cut.start()], text[cut.end() :]) for cut in re.finditer(r"[,(\[ _]", text)),
    ]
    known = [(names[folded(name)], unit) for name, unit in splits if folded(name) in names]
    for field, unit in known:
        if not folded(unit):
            return Heading(text, field)
        if field and (conversion := find_unit(unit, field)):
            return Heading(text, field, conversion)
    name, *unit_given = re.split(r"[,(\[]", text, maxsplit=1)
    if not unit_given or folded(name) not in names:
        return None
    if (field := names[folded(name)]) is None:
        return Heading(text, None)
    spellings = ", ".join(unit.spellings[0] for unit in _units(field)) or _("none")
    raise InputError(
        _("column “{heading}”: unknown unit; known: {known}", heading=shortened(text), known=spellings)
    )


def find_unit(text: str, field: Field) -> Unit | None:
    return next((unit for unit in _units(field) if folded(text) in map(folded, unit.spellings)), None)


@cache
def names_of(model: type[Table]) -> dict[str, Field | None]:
    names: dict[str, Field | None] = dict.fromkeys(map(folded, COMPUTED))
    for field in fields_of(model).values():
        for language in LANGUAGES:
            with speaking(language):
                names |= dict.fromkeys(
                    map(folded, (field.name, _(field.spec.label), *field.spec.headings)), field
                )
    return names


def _units(field: Field) -> tuple[Unit, ...]:
    return UNITS.get(field.spec.unit, ()) if isinstance(field.spec, Number) else ()
