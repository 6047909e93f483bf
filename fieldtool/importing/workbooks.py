"""From an XLSX file to rows of cells."""

import io
import re
import warnings
import zipfile
from typing import Any

import openpyxl

from fieldtool.errors import InputError
from fieldtool.language import _

LARGEST_UNPACKED = 200 * 2**20
# A formula that another program wrote, and no spreadsheet has yet worked out. It would read as empty.
UNCALCULATED = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(content: bytes, most_rows: int, most_columns: int) -> dict[str, list[list[Any]]]:
    """The visible sheets, each cut off just past this size."""
    try:
        _inspect(content)
        with warnings.catch_warnings(action="ignore"):  # They are about styles.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return {sheet.title: _rows(sheet, most_rows, most_columns) for sheet in shown}
    except InputError:
        raise
    except Exception as error:  # openpyxl raises all sorts on a damaged file.
        raise InputError(_("not valid {format}: {cause}", format="XLSX", cause=error)) from error


def _inspect(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(_("the file is larger than {size} MB", size=LARGEST_UNPACKED // 2**20))
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and (cell := UNCALCULATED.search(archive.read(name))):
                advice = _(
                    "cell {cell} is a formula with no value; open the file in a spreadsheet and save it",
                    cell=cell[1].decode(),
                )
                raise InputError(advice)


def _rows(sheet: Any, most_rows: int, most_columns: int) -> list[list[Any]]:
    sheet.reset_dimensions()  # Some programs write a wrong size, which would cut the table short.
    rows: list[list[Any]] = []
    for place, row in enumerate(sheet.iter_rows()):
        if any(cell.value is not None for cell in row):  # A row far below may be formatted, and no more.
            rows += [[]] * (min(place, most_rows) - len(rows))
            rows.append(list(map(_as_shown, row[: most_columns + 1])))
        if len(rows) > most_rows:
            break
    width = max(map(len, rows), default=0)
    return [row + [None] * (width - len(row)) for row in rows]


def _as_shown(cell: Any) -> Any:
    """A cell that shows 3 % holds 0.03."""
    is_percentage = type(cell.value) in (int, float) and re.search(r'(?<!["\\])%', cell.number_format or "")
    return round(cell.value * 100, 12) if is_percentage else cell.value
