"""Documents as XLSX workbooks. Figures are numbers; no text is ever a formula."""

import io
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fieldtool.procedures.papers.document import (
    Block,
    Document,
    Facts,
    Grid,
    Heading,
    Paragraph,
    Together,
    in_one_line,
)

# No leading zeros and at most 15 digits, which is all that a spreadsheet keeps: "0012" is a name.
FIGURE = re.compile(r"-?(?=[\d.,]{1,15}$)(?:0|[1-9]\d*)(?:[.,](\d+))?", re.ASCII)
THIN = Side("thin")
RULED = Border(THIN, THIN, THIN, THIN)
PLAIN, BOLD, SMALL = Font("Arial", 10), Font("Arial", 10, bold=True), Font("Arial", 8)
GREY = PatternFill("solid", fgColor="DEDEDE")  # Rows that do not count, as on paper.
LEFT = Alignment("left", "center", wrap_text=True)
CENTRE = Alignment("center", "center", wrap_text=True)
NARROWEST, WIDEST, LINE_HEIGHT = 11, 52, 14


def render_xlsx(document: Document) -> bytes:
    """One sheet. In a grid, a cell that is just a figure becomes a number, unless its column is prose."""
    book = Workbook()
    page = book.worksheets[0]
    page.title = " ".join(re.sub(r"[^\w №.,-]", " ", document.title)[:31].split()) or "1"
    blocks = list(_flattened(document.blocks))
    sheet = _Sheet(page, _widths([block for block in blocks if isinstance(block, Grid)]))
    for text, font in ((document.banner, BOLD), (document.title, BOLD), (document.subtitle, PLAIN)):
        sheet.write(text, font, CENTRE)
    for block in blocks:
        sheet.draw(block)
    sheet.write(document.footer, SMALL)
    page.page_setup.orientation = "landscape" if document.landscape else "portrait"
    page.page_setup.paperSize, page.page_setup.fitToHeight = page.PAPERSIZE_A4, 0
    assert page.sheet_properties.pageSetUpPr
    page.sheet_properties.pageSetUpPr.fitToPage = True
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


class _Sheet:
    def __init__(self, page: Worksheet, widths: Sequence[int]) -> None:
        self._page, self._widths, self._row = page, widths, 1
        for number, width in enumerate(widths, 1):
            page.column_dimensions[get_column_letter(number)].width = width

    def draw(self, block: Block) -> None:
        """Plots and page breaks belong to paper."""
        match block:
            case Heading():
                self.write(block.text, BOLD, CENTRE)
            case Paragraph():
                self.write(block.text, BOLD if block.style == "strong" else PLAIN)
            case Facts():
                for line in block.lines:
                    self.write("    ".join(f"{label}: {value or '_' * 12}" for label, value in line))
            case Grid():
                self._row += 1
                self.write(block.caption, BOLD)
                self._draw_grid(block)
                self._row += 1

    def write(self, text: str, font: Font = PLAIN, alignment: Alignment = LEFT) -> None:
        if text:
            self._put(text, 1, len(self._widths), font, alignment)
            self._row += 1

    def _draw_grid(self, grid: Grid) -> None:
        if any(column.group for column in grid.columns):
            first = 1
            for group, members in groupby(column.group for column in grid.columns):
                last = first + len(list(members)) - 1
                self._put(group, first, last, BOLD, CENTRE, RULED)
                first = last + 1
            self._row += 1
        for number, column in enumerate(grid.columns, 1):
            self._put(column.heading, number, number, BOLD, CENTRE, RULED)
        self._row += 1
        for index, row in enumerate(grid.rows):
            for number, (column, text) in enumerate(zip(grid.columns, row, strict=True), 1):
                cell = self._put(text, number, number, PLAIN, LEFT if column.prose else CENTRE, RULED)
                if index in grid.struck:
                    cell.fill = GREY
                if not column.prose and (figure := FIGURE.fullmatch(text)):
                    cell.value = float(text.replace(",", ".")) if figure[1] else int(text)
                    cell.number_format = f"0.{'0' * len(figure[1])}" if figure[1] else "0"
            self._row += 1

    def _put(
        self, text: str, first: int, last: int, font: Font, alignment: Alignment, border: Border | None = None
    ) -> Cell:
        cell = self._page.cell(self._row, first)
        assert isinstance(cell, Cell)
        cell.font, cell.alignment = font, alignment
        if border:
            cell.border = border
        if words := _plain(text):
            cell.value = words
            cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error.
            if words[0] in "=+-@" and not FIGURE.fullmatch(words):
                cell.quotePrefix = True  # It stays text even when someone edits the cell.
        if last > first:
            self._page.merge_cells(None, self._row, first, self._row, last)
        # Spreadsheets do not fit a row to its merged cells.
        lines = len(textwrap.wrap(words, sum(self._widths[first - 1 : last]) - 1))
        dimensions = self._page.row_dimensions[self._row]
        dimensions.height = max(dimensions.height or 0, max(lines, 1) * LINE_HEIGHT)
        return cell


def _plain(text: str) -> str:
    return ILLEGAL_CHARACTERS_RE.sub(" ", in_one_line(text))


def _flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from _flattened(block.blocks) if isinstance(block, Together) else [block]


def _widths(grids: Sequence[Grid]) -> list[int]:
    """In characters. The grids share the sheet's columns; headings wrap, and so does long prose."""
    widths = [NARROWEST] * max((len(grid.columns) for grid in grids), default=8)
    for grid in grids:
        for index, column in enumerate(grid.columns):
            texts = [*column.heading.split(), *(row[index] for row in grid.rows)]
            widths[index] = max(widths[index], min(max(map(len, texts), default=0) + 2, WIDEST))
    return widths
