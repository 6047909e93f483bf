"""From a CSV or XLSX file to rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from typing import Any

from fieldtool.errors import InputError
from fieldtool.importing.text import decode
from fieldtool.language import _

MOST_ROWS, MOST_COLUMNS = 100_000, 200
LARGEST_UNPACKED = 200 * 2**20
DELIMITERS = "\t;,|"  # On a tie the earlier wins, since a comma may be a decimal mark.

Rows = list[list[Any]]


def read_sheets(content: bytes) -> dict[str, Rows]:
    """Each sheet's rows, by its name. A cell is text, a number, or None when it is empty."""
    if content.startswith(b"PK\x03\x04"):
        sheets = _workbook(content)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("this is an old XLS or a protected workbook; save it as XLSX or CSV"))
    else:
        sheets = {"": _delimited(decode(content))}
    if any(len(rows) > MOST_ROWS for rows in sheets.values()):
        raise InputError(_("the table has more than {count} rows", count=MOST_ROWS))
    return {name: [[_tidied(cell) for cell in row] for row in rows] for name, rows in sheets.items()}


def _delimited(text: str) -> Rows:
    try:
        if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's own hint.
            return [[], *_split(text[declared.end() :], declared[1])]
        sample = "\n".join(text.split("\n", 200)[:200])
        return _split(text, max(DELIMITERS, key=lambda delimiter: _regularity(sample, delimiter)))
    except csv.Error as error:
        raise InputError(_("not valid {format}: {cause}", format="CSV", cause=error)) from None


def _split(text: str, delimiter: str) -> Rows:
    return list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))


def _regularity(sample: str, delimiter: str) -> int:
    """How many rows this delimiter cuts into cells that hold no other delimiter but a decimal comma."""
    others = re.compile("[" + re.escape(DELIMITERS.replace(",", "").replace(delimiter, "")) + "]")
    clean = [
        row
        for row in _split(sample, delimiter)
        if len(row) > 1 and not any(others.search(c.strip()) for c in row)
    ]
    return max(Counter(map(len, clean)).values(), default=0)


def _workbook(content: bytes) -> dict[str, Rows]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(_("the file is larger than {size} MB", size=LARGEST_UNPACKED // 2**20))
        with warnings.catch_warnings(action="ignore"):  # They are about styles.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return {
                sheet.title: _sheet_rows(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"
            }
    except InputError:
        raise
    except Exception as error:  # openpyxl raises all sorts on a damaged file.
        raise InputError(_("not valid {format}: {cause}", format="XLSX", cause=error)) from error


def _sheet_rows(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # Some programs write a wrong size, which would cut the table short.
    rows: Rows = []
    for row in sheet.iter_rows(max_col=MOST_COLUMNS):
        # A cell that shows 3 % holds 0.03.
        rows.append([_as_shown(cell) for cell in row])
        if len(rows) > MOST_ROWS:
            break
    return rows


def _as_shown(cell: Any) -> Any:
    is_percentage = isinstance(cell.value, int | float) and re.search(
        r'(?<!["\\])%', cell.number_format or ""
    )
    return round(cell.value * 100, 12) if is_percentage else cell.value


def _tidied(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    return " ".join(cell.replace("\u200b", "").split()) or None
