"""The one reader of people's tables: CSV, XLSX or pasted text, as rows of any model."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Table, fields_of, from_form
from fieldtool.fields.validation import suggestion
from fieldtool.importing.cells import DASHES, decimal_marks, is_numeric, is_zero, read_cell
from fieldtool.importing.headings import Heading, Vocabulary, find_unit, folded
from fieldtool.importing.sheets import Rows, read_sheets
from fieldtool.importing.text import Source, content_of
from fieldtool.language import _

T = TypeVar("T", bound=Table)
HEADINGS_WITHIN_ROWS = 50
REMARKS = (
    "№",
    "№ п/п",
    "no",
    "примечание",
    "примечания",
    "комментарий",
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
)
SUMMARY = re.compile(r"(итого|всего|среднее|total|mean|average)( .*|:)?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout(Generic[T]):
    """What a table is expected to hold."""

    model: type[T]
    ignored: Collection[str] = ()  # Headings of columns that are passed over.
    ignores_unknown: bool = False  # Passes over any other column too, as in a maker's own list.
    zero_is_missing: Collection[str] = ()  # Fields for which a device writes 0 when it has no value.
    check: Callable[[T], None] = lambda row: None  # Raises InputError, naming the field if it can.


def load_table(source: Source, layout: Layout[T]) -> list[T]:
    return read_table(content_of(source), layout)


def read_table(content: bytes | str, layout: Layout[T]) -> list[T]:
    """`content` is a file's bytes or pasted text. An error names the row, the column and the cause."""
    sheets, vocabulary = read_sheets(content), Vocabulary(layout.model, (*REMARKS, *layout.ignored))
    tops = {name: top for name, rows in sheets.items() if (top := _heading_row(rows, vocabulary)) is not None}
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


def _heading_row(rows: Rows, vocabulary: Vocabulary) -> int | None:
    """The first that names the most fields, since a title above it may name one or two."""
    counts = [
        sum(vocabulary.names_a_field(cell) for cell in row if isinstance(cell, str) and not cell[0].isdigit())
        for row in rows[:HEADINGS_WITHIN_ROWS]
    ]
    return counts.index(max(counts)) if max(counts, default=0) >= 2 else None


class _Reader(Generic[T]):
    def __init__(self, rows: Rows, top: int, layout: Layout[T], vocabulary: Vocabulary) -> None:
        self._layout, self._top = layout, rows[top]
        self._headings = {
            index: self._heading(str(cell), vocabulary) for index, cell in enumerate(rows[top]) if cell
        }
        self._read = {heading.field.name: index for index, heading in self._headings.items() if heading.field}
        self._check_columns()
        self._body = [
            (line, row) for line, row in enumerate(rows[top + 1 :], top + 2) if self._holds_data(row)
        ]
        if self._body and self._take_units(self._body[0][1]):
            del self._body[0]
        while self._body and self._is_footnote(self._body[-1][1]):
            del self._body[-1]
        numeric = [index for index, heading in self._headings.items() if is_numeric(heading.field)]
        # Closing columns of words may be left off. Any other short row may have its cells out of place.
        self._least_cells = max([0, *numeric, *filter(self._is_computed, self._headings)]) + 1
        texts = {row[index] for _line, row in self._body for index in numeric if index < len(row)}
        self._marks = {mark for text in texts if isinstance(text, str) for mark in decimal_marks(text)}

    def rows(self) -> list[T]:
        if not self._body:
            raise InputError(_("the table has headings but no rows"))
        return [self._row(line, row) for line, row in self._body]

    def _heading(self, text: str, vocabulary: Vocabulary) -> Heading:
        if heading := vocabulary.read(text):
            return heading
        if self._layout.ignores_unknown:
            return Heading(text, None)
        unknown = _("unknown column “{heading}”", heading=shortened(text))
        raise InputError(unknown + suggestion(text[:100], fields_of(self._layout.model)))

    def _is_computed(self, index: int) -> bool:
        heading = self._headings[index]
        return not (
            heading.field or self._layout.ignores_unknown or folded(heading.text) in map(folded, REMARKS)
        )

    def _check_columns(self) -> None:
        for index, heading in self._headings.items():
            if heading.field and (other := self._read[heading.field.name]) != index:
                names = {"first": shortened(heading.text), "second": shortened(self._headings[other].text)}
                raise InputError(_("columns “{first}” and “{second}” are the same quantity", **names))
        for name, field in fields_of(self._layout.model).items():
            if field.required and not field.spec.when and name not in self._read:
                raise InputError(
                    _("the column {name} ({label}) is missing", name=name, label=_(field.spec.label))
                )

    def _holds_data(self, row: Sequence[Any]) -> bool:
        """Not empty or a rule, a comment, a sum, the headings again, or the form's row of column numbers."""
        cells = [str(cell) for cell in row if cell is not None]
        if not "".join(cells).strip("-–—=:+` ") or list(row) == self._top:
            return False
        is_numbering = len(cells) > 3 and cells == [str(number) for number in range(1, len(cells) + 1)]
        is_comment = bool(re.match(r"#(?![\w/]+[!?]|N/A|Н/Д|##|\d)", cells[0]))  # Not #REF! and its kin.
        return not (is_numbering or is_comment or (SUMMARY.fullmatch(cells[0]) and self._is_misplaced(row)))

    def _is_misplaced(self, row: Sequence[Any]) -> bool:
        """Whether the row opens with words where no words belong."""
        index, cell = next((index, cell) for index, cell in enumerate(row) if cell is not None)
        field = self._headings[index].field if index in self._headings else None
        if not isinstance(cell, str) or not cell[0].isalpha():
            return False
        try:
            return field is None or field.spec.read(read_cell(cell, self._headings[index], ())) is None
        except (ValueError, InputError):
            return True

    def _is_footnote(self, row: Sequence[Any]) -> bool:
        """A signature or a remark under the table."""
        cells = [cell for cell in row if cell is not None]
        return len(cells) == 1 and self._is_misplaced(row) and sum(map(str.isdigit, cells[0])) < 12

    def _take_units(self, row: Sequence[Any]) -> bool:
        """Units may have a row of their own, under the headings."""
        units = {
            index: find_unit(str(row[index]), heading.field)
            for index, heading in self._headings.items()
            if heading.field and index < len(row) and row[index] not in (None, *DASHES)
        }
        if not units or not all(units.values()):
            return False
        for index, unit in units.items():
            heading = self._headings[index]
            if heading.unit not in (None, unit):
                raise InputError(_("column “{heading}” is given two units", heading=shortened(heading.text)))
            self._headings[index] = replace(heading, unit=unit)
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
