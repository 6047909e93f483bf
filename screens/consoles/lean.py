"""Sends only the cells that change. Textual repaints whole widgets, at 3 kB for one cell of a table."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len

TOKEN = re.compile(r"\x1b\[(?P<row>\d+);(?P<column>\d+)H|\x1b\[(?P<style>[\d;]*)m|(?P<text>[^\x1b]+)")
PAINTING = re.compile(rf"(?:{TOKEN.pattern})+")
UNSEEN_ON_A_SPACE = re.compile(r"[1-3]|3\d|9\d")  # Weight, slant and the letters' colour.
SHORTEST_JUMP = 7  # A move of the cursor costs about this many bytes.
CLEAR = "\x1b[0m\x1b[2J"


class Cell(NamedTuple):
    text: str  # Empty for the right half of a wide character.
    style: str


BLANK = Cell(" ", "")


class ShadowScreen:
    """What the terminal is known to show."""

    def __init__(self) -> None:
        self._rows: dict[int, dict[int, Cell]] | None = None

    def forget(self) -> None:
        """The next painting starts from a cleared screen."""
        self._rows = None

    def squeeze(self, output: str) -> str:
        """Output that leaves the same picture. Whatever is not painting passes unchanged."""
        if not PAINTING.fullmatch(output):
            return output
        parts = [CLEAR] if self._rows is None else []
        self._rows = self._rows or {}
        for row, painted in _painted(output).items():
            parts += _mend(row, self._rows.setdefault(row, {}), painted)
        return "".join(parts)


def _painted(output: str) -> dict[int, dict[int, Cell]]:
    rows: dict[int, dict[int, Cell]] = {}
    row, column, style = 1, 1, ""
    for token in TOKEN.finditer(output):
        if token["row"]:
            row, column = int(token["row"]), int(token["column"])
        elif token["text"] is None:
            style = token["style"]  # Rich resets the style after each piece, so none accumulates.
        else:
            cells = rows.setdefault(row, {})
            for char in token["text"].replace("\n", ""):
                width = cell_len(char)
                if width:
                    cells.update({column + 1: Cell("", "")} if width == 2 else {})
                    cells[column] = _cell(char, style)
                elif column - 1 in cells:  # A combining mark.
                    cells[column - 1] = cells[column - 1]._replace(text=cells[column - 1].text + char)
                column += width
    return rows


@lru_cache(maxsize=4096)
def _cell(char: str, style: str) -> Cell:
    codes = [code for code in style.split(";") if code not in ("", "0", "39", "49")]
    if char == " " and all(map(UNSEEN_ON_A_SPACE.fullmatch, codes)):
        return BLANK
    return Cell(char, ";".join(codes))


def _mend(row: int, shown: dict[int, Cell], painted: dict[int, Cell]) -> Iterator[str]:
    changed = sorted(column for column, cell in painted.items() if cell != shown.get(column, BLANK))
    shown.update(painted)
    last_inked = max((column for column, cell in shown.items() if cell != BLANK), default=0)
    for first, last in _stretches(changed):
        yield f"\x1b[{row};{first}H"
        cells = (shown.get(column, BLANK) for column in range(first, min(last, last_inked) + 1))
        for style, alike in groupby(cells, lambda cell: cell.style):
            text = "".join(cell.text for cell in alike)
            yield f"\x1b[{style}m{text}\x1b[m" if style else text
        if last > last_inked:
            yield "\x1b[K"
            return


def _stretches(columns: list[int]) -> list[tuple[int, int]]:
    stretches: list[tuple[int, int]] = []
    for column in columns:
        if stretches and column - stretches[-1][1] <= SHORTEST_JUMP:
            stretches[-1] = (stretches[-1][0], column)
        else:
            stretches.append((column, column))
    return stretches
