"""The columns of a table: which field each holds and in what unit, from up to three rows of headings."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Field, Table, fields_of
from fieldtool.fields.validation import suggestion
from fieldtool.importing.cells import DASHES, is_number, is_numeric
from fieldtool.importing.headings import Heading, Vocabulary, find_unit, folded, units_of, unknown_unit
from fieldtool.importing.sheets import Rows
from fieldtool.language import _, speaking
from fieldtool.metrology.units import Unit

HEADINGS_WITHIN_ROWS = 50
REMARKS = (
    *("№", "№ п/п", "no", "примечание", "примечания", "комментарий"),
    *("note", "notes", "comment", "comments", "remark", "remarks"),
)
# A heading over several columns, as in «Давление, бар». A note has a number in it, and is not one.
GROUP = re.compile(
    r"""(?!.*\b\d)
        (давлен|температур|плотност|вязкост|врем|расход|масс|объ[её]м
         |pressure|temperature|density|viscosity|time|flow|mass|volume)
        ([^,(\[]*[,(\[](?P<unit>.+) | .*\ (?P<last>\S+))""",
    re.IGNORECASE | re.VERBOSE,
)
UNKNOWN_UNITS = re.compile(r"(атм?|ати|ата|atm|тыс|млн|мм рт)\b", re.IGNORECASE)


def heading_row(rows: Rows, vocabulary: Vocabulary) -> int | None:
    """The first that names the most fields, since a title above it may name one or two."""
    counts = [
        sum(vocabulary.names_a_field(cell) for cell in row if isinstance(cell, str) and not cell[0].isdigit())
        for row in rows[:HEADINGS_WITHIN_ROWS]
    ]
    return counts.index(max(counts)) if max(counts, default=0) >= 2 else None


class Columns:
    def __init__(
        self,
        row: Sequence[Any],
        above: Sequence[Any],
        model: type[Table],
        vocabulary: Vocabulary,
        lenient: bool,
    ) -> None:
        """`above` is a title, or the upper half of the headings. `lenient` allows unknown ones."""
        self._model, self._lenient = model, lenient
        texts = {index: cell for index, cell in enumerate(row) if cell}
        upper = {index: cell for index, cell in enumerate(above) if isinstance(cell, str)}
        for index in upper.keys() - texts.keys():  # A cell merged over both rows keeps its text in the upper.
            if vocabulary.is_known(upper[index]):
                texts[index] = upper[index]
        self.headings = {index: self._heading(str(texts[index]), vocabulary) for index in sorted(texts)}
        self.places = {each.field.name: index for index, each in self.headings.items() if each.field}
        self._check()
        if not any(map(is_number, above)):  # Else it is a line of notes, such as a quantity and its value.
            self._take_units_above(upper)

    def passed_over(self) -> list[str]:
        """The headings of the columns that are not read, but for numbering and remarks."""
        return [each.text for each in self.headings.values() if not each.field and not _is_remark(each)]

    def numeric(self) -> list[int]:
        return [index for index, heading in self.headings.items() if is_numeric(heading.field)]

    def least_cells(self) -> int:
        """Closing columns of words may be left off. Any other short row may have its cells out of place."""
        computed: Collection[str] = () if self._lenient else self.passed_over()
        places = (index for index, each in self.headings.items() if each.text in computed)
        return max([0, *self.numeric(), *places]) + 1

    def take_units_below(self, row: Sequence[Any]) -> bool:
        """Whether this is a row of units, under the headings."""
        units = {
            index: find_unit(str(row[index]), heading.field)
            for index, heading in self.headings.items()
            if heading.field and index < len(row) and row[index] not in (None, *DASHES)
        }
        if not units or not all(units.values()):
            return False
        for index, unit in units.items():
            self._give_unit(index, unit)
        return True

    def _take_units_above(self, upper: dict[int, str]) -> None:
        for first, text in upper.items():
            if group := GROUP.fullmatch(text):
                self._take_group(first, text, group["unit"] or group["last"], upper)
            elif field := self._measured_field(first):
                if unit := find_unit(text, field):
                    self._give_unit(first, unit)
                elif not self.headings[first].unit and _is_like_a_unit(text, field):
                    raise unknown_unit(text, field)

    def _take_group(self, first: int, text: str, spelling: str, upper: dict[int, str]) -> None:
        """A merged cell reaches to the right for as long as its unit suits columns that have none."""
        index = first
        while (field := self._measured_field(index)) and (unit := find_unit(spelling, field)):
            if index > first and (index in upper or self.headings[index].unit):
                return
            self._give_unit(index, unit)
            index += 1
        if field and index == first and not self.headings[first].unit and re.search(r"[,(\[]", text):
            raise unknown_unit(text, field)

    def _measured_field(self, index: int) -> Field | None:
        field = self.headings[index].field if index in self.headings else None
        return field if field and units_of(field) else None

    def _give_unit(self, index: int, unit: Unit | None) -> None:
        heading = self.headings[index]
        if heading.unit not in (None, unit):
            raise InputError(_("column “{heading}” is given two units", heading=shortened(heading.text)))
        self.headings[index] = replace(heading, unit=unit)

    def _heading(self, text: str, vocabulary: Vocabulary) -> Heading:
        if heading := vocabulary.read(text):
            return heading
        if self._lenient:
            return Heading(text, None)
        fields = fields_of(self._model)
        with speaking("ru"):
            labels = [_(field.spec.label).lower() for field in fields.values()]
        known = labels if re.search("[А-я]", text) else list(fields)
        raise InputError(
            _("unknown column “{heading}”", heading=shortened(text)) + suggestion(text[:100], known)
        )

    def _check(self) -> None:
        for index, heading in self.headings.items():
            if heading.field and (other := self.places[heading.field.name]) != index:
                names = {"first": shortened(heading.text), "second": shortened(self.headings[other].text)}
                raise InputError(_("columns “{first}” and “{second}” are the same quantity", **names))
        for name, field in fields_of(self._model).items():
            if field.required and not field.spec.when and name not in self.places:
                raise InputError(
                    _("the column {name} ({label}) is missing", name=name, label=_(field.spec.label))
                )


def _is_remark(heading: Heading) -> bool:
    return folded(heading.text) in map(folded, REMARKS)


def _is_like_a_unit(text: str, field: Field) -> bool:
    """As «МПа (абс.)» and «тыс. т» are, which must not pass for a title."""
    is_short = len(text.split()) <= 3 and not re.search(r"\b\d", text)
    return is_short and bool(
        UNKNOWN_UNITS.match(text) or (" (" in text and find_unit(text.split()[0], field))
    )
