"""Ruled tables whose headings repeat on every page."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from fieldtool.procedures.papers.document import Grid
from fieldtool.reports.pdf.sheet import Align, Line, Sheet, Style

PADDING = 0.8
CAPTION = Style(9)
SIZES = (8.5, 8, 7.5, 7, 6.5, 6, 5.5, 5)
PROSE_WIDTH = 40
ROWS_KEPT_TOGETHER = 8  # A table this short is not split; a longer one starts with a few rows at least.


class GridDrawing:
    def __init__(self, sheet: Sheet, grid: Grid) -> None:
        self._sheet, self._grid = sheet, grid
        self._style = next(
            (Style(size) for size in SIZES if sum(self._least(Style(size))) <= sheet.epw), Style(5)
        )
        self._widths = self._spread(self._least(self._style))
        self._lefts = list(accumulate(self._widths, initial=sheet.l_margin))
        self._headings = self._wrapped([column.heading for column in grid.columns])
        self._rows = [self._wrapped(row) for row in grid.rows]
        numbers = [str(column.number or "") for column in grid.columns]
        self._numbers = self._wrapped(numbers) if any(numbers) else []
        self._groups = []
        for name, members in groupby(range(len(grid.columns)), key=lambda index: grid.columns[index].group):
            indices = list(members)
            left, width = self._lefts[indices[0]], sum(self._widths[index] for index in indices)
            if name:
                self._groups.append((left, width, sheet.wrap(name, width - 2 * PADDING, self._style)))

    def draw(self) -> None:
        sheet, caption = self._sheet, self._grid.caption
        first = self._rows if len(self._rows) <= ROWS_KEPT_TOGETHER else self._rows[:3]
        sheet.ensure_room(self._head_height() + sum(map(self._height, first)))
        self._draw_head(caption)
        for index, row in enumerate(self._rows):
            if self._height(row) > sheet.room():
                sheet.add_page()
                self._draw_head(_continued(caption))
            self._draw_row(row, struck=index in self._grid.struck)
        sheet.y += 2

    def _least(self, style: Style) -> list[float]:
        """Figures are never wrapped; headings and prose are."""
        sheet, widths = self._sheet, []
        for index, column in enumerate(self._grid.columns):
            cells = {row[index] for row in self._grid.rows}
            body = (
                PROSE_WIDTH
                if column.prose
                else max((sheet.widest_word(cell, style) for cell in cells), default=0)
            )
            alone = sum(other.group == column.group for other in self._grid.columns) == 1
            group = sheet.widest_word(column.group, style) if alone else 0
            widths.append(max(body, group, sheet.widest_word(column.heading, style)) + 2 * PADDING)
        return widths

    def _spread(self, least: Sequence[float]) -> list[float]:
        spare = self._sheet.epw - sum(least)
        prose = any(column.prose for column in self._grid.columns)
        weights = [20 if prose and column.prose else 1 for column in self._grid.columns]
        return [width + spare * weight / sum(weights) for width, weight in zip(least, weights, strict=True)]

    def _wrapped(self, cells: Sequence[str]) -> list[list[Line]]:
        pairs = zip(cells, self._widths, strict=True)
        return [self._sheet.wrap(cell, width - 2 * PADDING, self._style) for cell, width in pairs]

    def _height(self, cells: Sequence[Sequence[Line]]) -> float:
        return max(map(len, cells)) * self._style.leading + 0.6 if cells else 0

    def _group_height(self) -> float:
        return self._height([lines for _left, _width, lines in self._groups])

    def _head_height(self) -> float:
        headings = self._group_height() + self._height(self._headings) + 1.5 + self._height(self._numbers)
        return 2 * CAPTION.leading + headings

    def _draw_head(self, caption: str) -> None:
        sheet = self._sheet
        sheet.y += 1
        for line in sheet.wrap(caption, sheet.epw, CAPTION):
            sheet.put(line, sheet.l_margin, sheet.y, sheet.epw, CAPTION)
            sheet.y += CAPTION.leading + 0.5
        top, above, height = sheet.y, self._group_height(), self._height(self._headings) + 1.5
        for left, width, lines in self._groups:
            self._cell(lines, left, top, width, above)
        for index, column in enumerate(self._grid.columns):
            drop = above if column.group else 0
            self._cell(
                self._headings[index],
                self._lefts[index],
                top + drop,
                self._widths[index],
                above + height - drop,
            )
        sheet.y = top + above + height
        if self._numbers:
            self._draw_row(self._numbers)

    def _draw_row(self, cells: Sequence[Sequence[Line]], struck: bool = False) -> None:
        sheet, height = self._sheet, self._height(cells)
        if struck:
            with sheet.local_context(fill_color=(222, 222, 222)):
                sheet.rect(sheet.l_margin, sheet.y, sheet.epw, height, "F")
        for index, column in enumerate(self._grid.columns):
            align: Align = "left" if column.prose else "centre"
            self._cell(cells[index], self._lefts[index], sheet.y, self._widths[index], height, align)
        sheet.y += height

    def _cell(
        self,
        lines: Sequence[Line],
        left: float,
        top: float,
        width: float,
        height: float,
        align: Align = "centre",
    ) -> None:
        self._sheet.rect(left, top, width, height)
        top += (height - len(lines) * self._style.leading) / 2
        for index, line in enumerate(lines):
            self._sheet.put(
                line,
                left + PADDING,
                top + index * self._style.leading,
                width - 2 * PADDING,
                self._style,
                align,
            )


def _continued(caption: str) -> str:
    """«Таблица 2 – …» goes on as «Продолжение таблицы 2»."""
    if caption.startswith("Таблица "):
        return f"Продолжение таблицы {caption.split()[1]}"
    return caption if caption.startswith("Продолжение") else f"{caption} (продолжение)"
