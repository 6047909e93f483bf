"""Tells which field a column's heading names, and in what unit."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Field, Number, Table, Words, fields_of
from fieldtool.language import LANGUAGES, _, speaking
from fieldtool.metrology.units import UNITS, Unit

LOOK_ALIKES = str.maketrans("авеёкмнорстух∆ºᵒ˚", "abeekmhopctyxδ°°°")
LONGEST_HEADING = 200
LOST = "ʔ"  # Stands for the "?" that a code page with no Greek leaves of ρ or τ, since folding drops that.
UNIT_REMARKS = {"MPa": r"изб\w*|gauge", "%": r"об\w*\.? ?(дол\w*)?|vol\w*"}  # They say what we assume anyway.


@dataclass(frozen=True)
class Heading:
    text: str
    field: Field | None  # None for a column that is not read.
    unit: Unit | None = None


def folded(text: str) -> str:
    """Without case, spacing, punctuation, or the difference between Latin and Cyrillic twins."""
    letters = unicodedata.normalize("NFKC", text.translate(LOOK_ALIKES)).casefold().translate(LOOK_ALIKES)
    return re.sub(r"[^\w/%]|_", "", letters)


def units_of(field: Field) -> tuple[Unit, ...]:
    """The field's own unit comes first."""
    if not isinstance(field.spec, Number) or not field.spec.unit:
        return ()
    spellings = []
    for language in LANGUAGES:
        with speaking(language):
            spellings.append(_(field.spec.unit))
    return UNITS.get(field.spec.unit) or (Unit(tuple(spellings)),)


def find_unit(text: str, field: Field) -> Unit | None:
    """Saved in a code page that has no ³ or ², a heading has "?" in their place."""
    if (
        isinstance(field.spec, Number)
        and (remark := UNIT_REMARKS.get(field.spec.unit))
        and "mass" not in field.name
    ):
        text = re.sub(remark, "", text, flags=re.IGNORECASE)
    readings = {folded(text.replace("?", power)) for power in "32"}
    return next((unit for unit in units_of(field) if readings & set(map(folded, unit.spellings))), None)


def _without_greek(name: str) -> str:
    return name.encode("cp1251", "replace").decode("cp1251")


def _as_saved(name: str) -> str:
    return folded(name.replace("?", LOST))


def _is_spelt_so(text: str, heading: Heading) -> bool:
    return bool(heading.field and text.startswith(heading.field.spec.headings))


def unknown_unit(text: str, field: Field) -> InputError:
    units = ", ".join(unit.spellings[0] for unit in units_of(field)) or _("none")
    return InputError(
        _("column “{heading}”: unknown unit; known: {known}", heading=shortened(text), known=units)
    )


class Vocabulary:
    """The names of a model's fields: each one's key, its label in either language, and its other headings."""

    def __init__(self, model: type[Table], ignored: Iterable[str]) -> None:
        named: defaultdict[str, dict[str, Field]] = defaultdict(dict)
        for language in LANGUAGES:
            with speaking(language):
                for field in fields_of(model).values():
                    for name in (field.name, _(field.spec.label), *field.spec.headings):
                        named[folded(name)][field.name] = field
                        named[_as_saved(_without_greek(name))][field.name] = field
        self._ignored = {key for name in ignored for key in (folded(name), _as_saved(_without_greek(name)))}
        self._fields: dict[str, list[Field]] = {key: [] for key in self._ignored}
        self._fields |= {name: list(fields.values()) for name, fields in named.items()}

    def names_a_field(self, text: str) -> bool:
        try:
            heading = self.read(text)
        except InputError:
            return True
        return bool(heading and heading.field)

    def is_known(self, text: str) -> bool:
        try:
            return self.read(text) is not None
        except InputError:
            return False

    def read(self, text: str) -> Heading | None:
        """None if the heading is unknown. A known quantity in an unknown unit is an error."""
        if len(text) > LONGEST_HEADING:
            return None
        cuts = [(text[: cut.start()], cut[0], text[cut.end() :]) for cut in re.finditer(r"[,(\[ _]", text)]
        known = [
            (key, mark, unit)
            for name, mark, unit in [(text, "", ""), *reversed(cuts)]
            if (key := self._key(name))
        ]
        for key, _mark, unit in known:
            found = [Heading(text, field, find_unit(unit, field)) for field in self._fields[key]]
            found = [heading for heading in found if heading.unit or not folded(unit)]
            # Only the case tells T_ij from t_ij, since «с» and «°C» fold alike.
            found = [each for each in found if _is_spelt_so(text, each)] or found
            if len(found) > 1:
                names = ", ".join(field.name for field in self._fields[key])
                raise InputError(_("column “{heading}” may be any of {names}", heading=text, names=names))
            if found:
                return found[0]
        for key in (key for key, mark, _unit in known if mark not in (" ", "_")):
            if key in self._ignored:
                return Heading(text, None)
            if not isinstance((field := self._fields[key][0]).spec, Words):
                raise unknown_unit(text, field)
            return Heading(text, field)  # Words have no unit, so the rest is a remark.
        return None

    def _key(self, name: str) -> str | None:
        """A protocol's symbol may have its indices."""
        keys = [_as_saved(name), folded(name)]
        keys += [re.sub("ij|ji", "", key) for key in keys]
        return next((key for key in keys if key in self._fields), None)
