"""From a CSV or XLSX file, or pasted text, to rows of cells."""

import csv
import io
import re
import unicodedata
from collections import Counter
from typing import Any, NamedTuple

from fieldtool.errors import InputError
from fieldtool.importing.text import decode, with_plain_line_ends
from fieldtool.language import _

MOST_ROWS, MOST_COLUMNS = 100_000, 200
DELIMITERS = "\t;,|"  # On a tie the earlier wins, since a comma may be a decimal mark.
SAMPLED_ROWS = 200

Rows = list[list[Any]]


class Sheet(NamedTuple):
    rows: Rows  # A cell is text, a number, a date, or None when it is empty.
    parted_by_commas: bool = False


def read_sheets(content: bytes | str) -> dict[str, Sheet]:
    """By name."""
    if isinstance(content, str):
        sheets = {"": _delimited(with_plain_line_ends(content))}
    elif content.startswith(b"PK\x03\x04"):
        from fieldtool.importing.workbooks import read_workbook

        sheets = {name: Sheet(rows) for name, rows in read_workbook(content, MOST_ROWS, MOST_COLUMNS).items()}
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("this is an old XLS or a protected workbook; save it as XLSX or CSV"))
    else:
        sheets = {"": _delimited(decode(content))}
    return {name: sheet._replace(rows=_tidied_rows(sheet.rows)) for name, sheet in sheets.items()}


def _tidied_rows(rows: Rows) -> Rows:
    _require_few(len(rows))
    if any(any(row[MOST_COLUMNS:]) for row in rows):
        raise InputError(_("the table has more than {count} columns", count=MOST_COLUMNS))
    return [list(map(_tidied, row[:MOST_COLUMNS])) for row in rows]


def _require_few(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(_("the table has more than {count} rows", count=MOST_ROWS))


def _delimited(text: str) -> Sheet:
    if not text.strip():
        raise InputError(_("the file is empty"))
    _require_few(text.count("\n"))
    try:
        if declared := re.match(r'"?sep=([\t;,|])"?[\t;,]*\n', text):  # Excel's own hint.
            return Sheet([[], *_split(text[declared.end() :], declared[1])], declared[1] == ",")
        sample = "\n".join(text.split("\n", SAMPLED_ROWS)[:SAMPLED_ROWS])
        if gap := _aligning_gap(sample):
            return Sheet([re.split(gap, line.strip()) for line in text.split("\n")])
        delimiter = max(DELIMITERS, key=lambda each: _regularity(sample, each))
        return Sheet(_split(text, delimiter), delimiter == ",")
    except csv.Error as error:
        raise InputError(_("not valid {format}: {cause}", format="CSV", cause=error)) from None


def _split(text: str, delimiter: str) -> Rows:
    return list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))


def _regularity(sample: str, delimiter: str) -> int:
    """How many rows this delimiter cuts into cells that hold no other delimiter but a decimal comma."""
    others = re.compile("[" + re.escape(DELIMITERS.replace(",", "").replace(delimiter, "")) + "]")
    rows = [row for row in _split(sample, delimiter) if len(row) > 1]
    clean = [row for row in rows if not any(others.search(cell.strip()) for cell in row)]
    return max(Counter(map(len, clean)).values(), default=0)


def _aligning_gap(sample: str) -> str | None:
    """What parts the columns of text copied from a terminal, where commas are only decimal marks."""
    if re.search(r"[^\d\s],\S", sample):  # Headings parted by commas.
        return None
    lines = [line.strip() for line in sample.split("\n") if re.match(r"\s*\d", line)]
    if not lines or any(re.search(r'[\t;|"]|(?<!\d),|,(?!\d)|[.,]\d+[.,]\d+,|,\d+,', line) for line in lines):
        return None
    return next((gap for gap in (" {2,}", " +") if all(re.search(gap, line) for line in lines)), None)


def _tidied(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    if not cell.isascii():
        cell = "".join(char for char in cell if unicodedata.category(char) != "Cf")  # Invisible ones.
    # Exporters write ="1/3" and '1/3 to keep a spreadsheet from taking it for a date.
    if guarded := re.fullmatch(r"""="(.*)"|'(\d.*)""", cell):
        cell = guarded[1] or guarded[2] or ""
    return " ".join(cell.split()) or None
