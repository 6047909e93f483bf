"""A table of runs, as the rows of a job."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fieldtool.errors import InputError
from fieldtool.fields import Count, Number, Table, fields_of, from_form
from fieldtool.fields.numbers import read_number
from fieldtool.fields.validation import not_allowed, shortened, suggestion
from fieldtool.importing.headings import Heading, read_heading
from fieldtool.importing.sheets import Rows, read_sheets
from fieldtool.importing.text import read_bytes
from fieldtool.language import _

HEADINGS_WITHIN_ROWS = 50
DASHES = ("-", "–", "—")  # How a printed table says "no value".


def load_runs(path: Path, model: type[Table]) -> list[dict[str, Any]]:
    sheets = read_sheets(read_bytes(path))
    found = {name: top for name, rows in sheets.items() if (top := _heading_row(rows, model)) is not None}
    if not found:
        required = ", ".join(name for name, field in fields_of(model).items() if field.required)
        raise InputError(_("no row of headings was found; the table needs {columns}", columns=required))
    if len(found) > 1:
        raise InputError(
            _("several sheets hold runs ({names}); leave one", names=shortened(", ".join(found), 100))
        )
    ((name, top),) = found.items()
    return RunTable(sheets[name], top, model).runs()


def _heading_row(rows: Rows, model: type[Table]) -> int | None:
    """Titles may stand above it."""
    for index, row in enumerate(rows[:HEADINGS_WITHIN_ROWS]):
        texts = [re.split(r"[,(\[]", cell)[0] for cell in row if isinstance(cell, str)]
        if (
            sum(bool(heading and heading.field) for heading in (read_heading(text, model) for text in texts))
            >= 2
        ):
            return index
    return None


class RunTable:
    def __init__(self, rows: Rows, top: int, model: type[Table]) -> None:
        self._model, self._top = model, rows[top]
        self._headings = {
            index: self._heading(cell) for index, cell in enumerate(rows[top]) if cell is not None
        }
        self._read = {heading.field.name: index for index, heading in self._headings.items() if heading.field}
        self._body = [
            (number, row) for number, row in enumerate(rows[top + 1 :], top + 2) if self._holds_data(row)
        ]
        self._check_columns()
        texts = [cell for _number, row in self._body for cell in self._numeric(row) if isinstance(cell, str)]
        self._decimal_marks = {mark for text in texts for mark in ".," if _surely_decimal(text, mark)}

    def runs(self) -> list[dict[str, Any]]:
        if not self._body:
            raise InputError(_("the table has headings but no runs"))
        return [self._run(number, row) for number, row in self._body]

    def _heading(self, cell: Any) -> Heading:
        if heading := read_heading(str(cell), self._model):
            return heading
        unknown = _("unknown column “{heading}”", heading=shortened(cell))
        raise InputError(unknown + suggestion(str(cell), fields_of(self._model)))

    def _check_columns(self) -> None:
        for index, heading in self._headings.items():
            if heading.field and (other := self._read[heading.field.name]) != index:
                names = {"first": shortened(heading.text), "second": shortened(self._headings[other].text)}
                raise InputError(_("columns “{first}” and “{second}” are the same quantity", **names))
        for name, field in fields_of(self._model).items():
            if field.required and name not in self._read:
                raise InputError(
                    _("the column {name} ({label}) is missing", name=name, label=_(field.spec.label))
                )

    def _holds_data(self, row: Sequence[Any]) -> bool:
        """Not an empty row, a comment, the headings again, or the form's row of column numbers."""
        cells = [str(cell) for cell in row if cell is not None]
        numbering = len(cells) > 3 and cells == [str(number) for number in range(1, len(cells) + 1)]
        return bool(cells) and not cells[0].startswith("#") and list(row) != self._top and not numbering

    def _numeric(self, row: Sequence[Any]) -> list[Any]:
        fields = ((index, heading.field) for index, heading in self._headings.items() if index < len(row))
        return [row[index] for index, field in fields if field and isinstance(field.spec, Number)]

    def _run(self, number: int, row: Sequence[Any]) -> dict[str, Any]:
        if len(row) <= max(self._read.values()) and not self._is_ragged():
            raise InputError(_("row {row} has fewer cells than there are headings", row=number))
        for index, cell in enumerate(row):
            # A first column with no heading is a spreadsheet's own numbering.
            if cell is not None and index and index not in self._headings:
                text = _("row {row}: “{value}” has no heading above it", row=number, value=shortened(cell))
                raise InputError(text)
        values: dict[str, Any] = {"source": "table"} if "source" in self._model.model_fields else {}
        try:
            values |= {
                name: self._value(row[index], index) for name, index in self._read.items() if index < len(row)
            }
            return from_form(self._model, values).plain()
        except InputError as error:
            if error.field not in self._read:
                raise InputError(_("row {row}: {cause}", row=number, cause=error)) from None
            heading = shortened(self._headings[self._read[error.field]].text)
            raise InputError(
                _("row {row}, column “{heading}”: {cause}", row=number, heading=heading, cause=error)
            ) from None

    def _is_ragged(self) -> bool:
        """Whether short rows lack only a closing column of remarks, as typed tables do."""
        shortest = min(len(row) for _number, row in self._body)
        missing = [heading.field for index, heading in self._headings.items() if index >= shortest]
        return not any(field and isinstance(field.spec, Number | Count) for field in missing)

    def _value(self, cell: Any, index: int) -> Any:
        heading = self._headings[index]
        assert heading.field is not None
        name, spec = heading.field.name, heading.field.spec
        if cell is None or cell in DASHES:
            return None
        if name == "point" and (
            pair := re.fullmatch(r"(\d+) ?/ ?\d+", str(cell))
        ):  # Point and run, as "1/3".
            return pair[1]
        if not isinstance(spec, Number):
            return cell
        if isinstance(cell, str):
            cell = self._number(cell, name, spec)
        return heading.unit.convert(cell) if heading.unit and type(cell) in (int, float) else cell

    def _number(self, text: str, name: str, spec: Number) -> float:
        grouped = re.fullmatch(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", text)
        if grouped and self._decimal_marks - {grouped[1]}:
            raise InputError(
                _("“{value}” may be a fraction or thousands; use one decimal mark", value=text), name
            )
        try:
            return read_number(text.removesuffix("%") if spec.unit == "%" else text)
        except ValueError:
            raise InputError(not_allowed(text, spec.allowed()), name) from None


def _surely_decimal(text: str, mark: str) -> bool:
    """Whether this mark in this number cannot be separating thousands."""
    return bool(re.search(rf"\d[{mark}]\d+$", text)) and not re.fullmatch(
        rf"[+-]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+", text
    )
