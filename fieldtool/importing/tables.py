"""The one reader of people's tables: CSV, XLSX or pasted text, as rows of any model."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Generic, TypeVar

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Table, Words, fields_of, from_form
from fieldtool.importing.cells import (
    POINT_AND_RUN,
    decimal_marks,
    has_word,
    is_number,
    is_zero,
    read_cell,
)
from fieldtool.importing.columns import REMARKS, Columns, heading_row
from fieldtool.importing.headings import Vocabulary
from fieldtool.importing.sheets import Sheet, read_sheets
from fieldtool.language import _

T = TypeVar("T", bound=Table)
SUMMARY = re.compile(r"(итого|всего|сумма|средн\w*|ср|ско|total|sum|mean|average|avg)\b.*", re.IGNORECASE)


@dataclass(frozen=True)
class Layout(Generic[T]):
    """What a table is expected to hold."""

    model: type[T]
    ignored: Collection[str] = ()  # Headings of columns that are passed over.
    ignores_unknown: bool = False  # Passes over any other column too, as in a maker's own list.
    zero_is_missing: Collection[str] = ()  # Fields for which a device writes 0 when it has no value.
    carried_down: Collection[str] = ()  # Fields that may be written once for a group of rows.
    note_passed_over: Callable[[list[str]], object] = lambda headings: None
    check: Callable[[T], None] = lambda row: None  # Raises InputError, naming the field if it can.


def read_table(content: bytes | str, layout: Layout[T]) -> list[T]:
    """`content` is a file's bytes or pasted text. An error names the row, the column and the cause."""
    sheets, vocabulary = read_sheets(content), Vocabulary(layout.model, (*REMARKS, *layout.ignored))
    found = {name: heading_row(sheet.rows, vocabulary) for name, sheet in sheets.items()}
    tops = {name: top for name, top in found.items() if top is not None}
    if not tops:
        fields = fields_of(layout.model)
        needed = [name for name in fields if fields[name].required] or list(fields)
        raise InputError(
            _("no row of headings was found; the table needs {columns}", columns=", ".join(needed))
        )
    if len(tops) > 1:
        names = shortened(", ".join(tops), 100)
        raise InputError(_("several sheets hold such a table ({names}); leave one", names=names))
    ((name, top),) = tops.items()
    return _Reader(sheets[name], top, layout, vocabulary).rows()


class _Reader(Generic[T]):
    def __init__(self, sheet: Sheet, top: int, layout: Layout[T], vocabulary: Vocabulary) -> None:
        rows, self._layout = sheet.rows, layout
        self._top, self._above = rows[top], rows[top - 1] if top else []
        columns = Columns(self._top, self._above, layout.model, vocabulary, layout.ignores_unknown)
        self._headings, self._read, self._least_cells = (
            columns.headings,
            columns.places,
            columns.least_cells(),
        )
        layout.note_passed_over(unread := columns.passed_over())
        self._computed = [index for index, heading in self._headings.items() if heading.text in unread]
        self._body = [
            (line, row) for line, row in enumerate(rows[top + 1 :], top + 2) if self._holds_data(row)
        ]
        if self._body and columns.take_units_below(self._body[0][1]):
            del self._body[0]
        while self._body and self._is_footnote(self._body[-1][1]):
            del self._body[-1]
        texts = {cell for index in columns.numeric() for cell in self._column(index) if isinstance(cell, str)}
        self._marks = {mark for text in texts for mark in decimal_marks(text)}
        if sheet.parted_by_commas and not self._marks:  # Where commas part columns, they part thousands too.
            self._marks = {"."}

    def rows(self) -> list[T]:
        if not self._body:
            raise InputError(_("the table has headings but no rows"))
        self._require_each_run_once()
        for name in self._read.keys() & self._layout.carried_down:
            self._carry_down(self._read[name])
        return [self._row(line, row) for line, row in self._body]

    def _column(self, index: int) -> list[Any]:
        return [_cell(row, index) for _line, row in self._body]

    def _require_each_run_once(self) -> None:
        """A row that was pasted twice has the same j/i and the same readings."""
        seen: dict[tuple[Any, ...], int] = {}
        for line, row in self._body if "point" in self._read else ():
            label = str(_cell(row, self._read["point"]))
            first = seen.setdefault(tuple(_cell(row, index) for index in self._read.values()), line)
            if first != line and POINT_AND_RUN.fullmatch(label):
                raise InputError(
                    _("rows {first} and {second} are both run {run}", first=first, second=line, run=label)
                )

    def _carry_down(self, index: int) -> None:
        """As merged cells leave it. Where any value is written twice, a blank is an omission instead."""
        written = [cell for cell in self._column(index) if cell is not None]
        if len(set(written)) == len(written) and not any("/" in str(cell) for cell in written):
            for (_line, above), (_next, row) in pairwise(self._body):
                is_labelled = any(has_word(_cell(row, place)) for place in self._computed)  # So it is no run.
                if index < len(row) and row[index] is None and not is_labelled:
                    row[index] = _cell(above, index)

    def _holds_data(self, row: Sequence[Any]) -> bool:
        """Not empty or a rule, a comment, a sum, the headings again, or the form's row of column numbers."""
        cells = [str(cell) for cell in row if cell is not None]
        if not "".join(cells).strip("-–—=:+` ") or list(row) in (self._top, self._above):
            return False
        is_numbering = len(cells) > 3 and cells == [str(number) for number in range(1, len(cells) + 1)]
        is_comment = bool(re.match(r"#(?![\w/]+[!?]|N/A|Н/Д|##|\d)", cells[0]))  # Not #REF! and its kin.
        is_comment &= not (self._layout.ignores_unknown and self._holds_any_value(row))  # As «# of runs».
        return not (is_numbering or is_comment or (SUMMARY.fullmatch(cells[0]) and self._is_misplaced(row)))

    def _is_misplaced(self, row: Sequence[Any]) -> bool:
        """Whether the row opens with words where no words belong, or in a remark beside no whole row."""
        index = next(index for index, cell in enumerate(row) if cell is not None)
        if index in self._read.values():
            return not self._holds_value(row, index)
        fields = fields_of(self._layout.model)
        return any(fields[name].required and _cell(row, place) is None for name, place in self._read.items())

    def _holds_value(self, row: Sequence[Any], index: int) -> bool:
        """A number counts even out of bounds, so that it is questioned and not passed over."""
        cell, heading = _cell(row, index), self._headings[index]
        assert heading.field
        try:
            if not is_number(cell) and (cell := read_cell(cell, heading, ())) is not None:
                heading.field.spec.read(cell)
        except (ValueError, OverflowError, InputError):
            return False
        return cell is not None

    def _holds_any_value(self, row: Sequence[Any]) -> bool:
        fields = fields_of(self._layout.model)
        telling = (place for name, place in self._read.items() if not isinstance(fields[name].spec, Words))
        return any(self._holds_value(row, index) for index in telling)

    def _is_footnote(self, row: Sequence[Any]) -> bool:
        """A signature, a date or a remark: it holds nothing that a row needs, even run into one cell."""
        cells = [str(cell) for cell in row if cell is not None]
        if self._holds_any_value(row) or sum(map(is_number, re.split(r"[,;| ]", " ".join(cells)))) >= 4:
            return False
        if self._layout.ignores_unknown and len(cells) > 1:  # There, words alone may be a faulty row.
            return row[0] is not None and not re.search(r"\d", "".join(cells)) and len(cells) < len(self._top)
        return True

    def _row(self, line: int, row: Sequence[Any]) -> T:
        if len(row) < self._least_cells:
            raise InputError(_("row {row} has fewer cells than there are headings", row=line))
        for index, cell in enumerate(row):
            # A first column with no heading is a spreadsheet's own numbering.
            if cell is not None and index and index not in self._headings:
                text = _("row {row}: “{value}” has no heading above it", row=line, value=shortened(cell))
                raise InputError(text)
        values, name = {}, None
        try:
            for name, index in self._read.items():
                if index < len(row) and not (name in self._layout.zero_is_missing and is_zero(row[index])):
                    values[name] = read_cell(row[index], self._headings[index], self._marks)
            name = None
            table = from_form(self._layout.model, values)
            self._layout.check(table)
        except InputError as error:
            if (name := name or error.field) not in self._read:
                raise InputError(_("row {row}: {cause}", row=line, cause=error)) from None
            heading = shortened(self._headings[self._read[str(name)]].text)
            raise InputError(
                _("row {row}, column “{heading}”: {cause}", row=line, heading=heading, cause=error)
            ) from None
        return table


def _cell(row: Sequence[Any], index: int) -> Any:
    return row[index] if index < len(row) else None
