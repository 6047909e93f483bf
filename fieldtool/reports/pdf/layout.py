"""Lays a document's blocks out on pages."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from fieldtool import __version__
from fieldtool.procedures.papers.document import (
    Block,
    Document,
    Facts,
    Grid,
    Heading,
    PageBreak,
    Paragraph,
    Plot,
    Span,
    Together,
)
from fieldtool.reports.pdf.grid import GridDrawing
from fieldtool.reports.pdf.plot import draw_plot
from fieldtool.reports.pdf.sheet import Align, Line, Sheet, Style

STYLES = {"plain": Style(9), "strong": Style(10, bold=True), "small": Style(7.5)}
TITLE, FACT = Style(12, bold=True), Style(9)
BLANK_WIDTH, FACT_GAP, FACT_SPACING = 14, 3, 1.6

Fact = tuple[str, str | None]


def render_pdf(
    document: Document, attachments: Mapping[str, bytes] | None = None, made: datetime | None = None
) -> bytes:
    sheet = Sheet(document)
    sheet.set_title(document.title)
    sheet.set_creator(f"fieldtool {__version__}")
    sheet.set_lang("ru")
    if made:
        sheet.set_creation_date(made)
    _write(sheet, document.title, TITLE, "centre")
    _write(sheet, document.subtitle, Style(10), "centre")
    sheet.y += 2
    for block in document.blocks:
        _draw(sheet, block)
    sheet.number_pages()
    for name, content in (attachments or {}).items():
        sheet.embed_file(bytes=content, basename=name, modification_date=made, compress=True)
    return bytes(sheet.output())


def _draw(sheet: Sheet, block: Block) -> None:
    match block:
        case Heading():
            sheet.ensure_room(30)
            _write(sheet, block.text, STYLES["strong"], "centre")
        case Paragraph():
            sheet.y += 2 if block.style == "strong" else 0
            _write(sheet, block.text, STYLES[block.style])
        case Facts():
            for row in (row for line in block.lines for row in _rows_of(sheet, line)):
                _draw_facts(sheet, row)
            sheet.y += 2
        case Grid():
            GridDrawing(sheet, block).draw()
        case Plot():
            draw_plot(sheet, block)
        case Together():
            sheet.ensure_room(sum(_height(sheet, each) for each in block.blocks))
            for each in block.blocks:
                _draw(sheet, each)
        case PageBreak():
            sheet.add_page()


def _height(sheet: Sheet, block: Block) -> float:
    """At least as much as a paragraph or facts will take."""
    if isinstance(block, Paragraph):
        style = STYLES[block.style]
        return len(sheet.wrap(block.text, sheet.epw, style)) * style.leading + 3
    if isinstance(block, Facts):
        rows = [row for line in block.lines for row in _rows_of(sheet, line)]
        return sum(len(_value_lines(sheet, row[0])) for row in rows) * (FACT.leading + FACT_SPACING) + 2
    return 0


def _write(sheet: Sheet, text: str, style: Style, align: Align = "left") -> None:
    for line in sheet.wrap(text, sheet.epw, style):
        sheet.ensure_room(style.leading)
        sheet.put(line, sheet.l_margin, sheet.y, sheet.epw, style, align)
        sheet.y += style.leading
    sheet.y += 1


def _label_width(sheet: Sheet, fact: Fact) -> float:
    return sheet.measure([Span(fact[0])], FACT) + 1.5


def _value_lines(sheet: Sheet, fact: Fact) -> list[Line]:
    return sheet.wrap(fact[1] or "", sheet.epw - _label_width(sheet, fact) - 2, FACT)


def _fact_width(sheet: Sheet, fact: Fact) -> float:
    lines = _value_lines(sheet, fact)
    value = sheet.measure(lines[0], FACT) + 2 if fact[1] else BLANK_WIDTH
    return sheet.epw if len(lines) > 1 else _label_width(sheet, fact) + value


def _rows_of(sheet: Sheet, facts: Sequence[Fact]) -> list[list[Fact]]:
    """Facts share a row as far as they fit."""
    rows: list[list[Fact]] = [[]]
    for fact in facts:
        if rows[-1] and sum(_fact_width(sheet, each) + FACT_GAP for each in (*rows[-1], fact)) > sheet.epw:
            rows.append([])
        rows[-1].append(fact)
    return rows


def _draw_facts(sheet: Sheet, row: Sequence[Fact]) -> None:
    """As on a printed form: a label, then its value on a rule."""
    step = FACT.leading + FACT_SPACING
    height = len(_value_lines(sheet, row[0])) * step
    sheet.ensure_room(height)
    spare = sheet.epw - sum(_fact_width(sheet, fact) for fact in row) - FACT_GAP * (len(row) - 1)
    left, top = sheet.l_margin, sheet.y + FACT_SPACING
    for fact in row:
        start, end = left + _label_width(sheet, fact), left + _fact_width(sheet, fact) + spare / len(row)
        sheet.put([Span(fact[0])], left, top, start - left, FACT)
        for index, line in enumerate(_value_lines(sheet, fact)):
            sheet.put(line, start + 1, top + index * step, end - start, FACT)
            sheet.line(start, top + index * step + FACT.leading, end, top + index * step + FACT.leading)
        left = end + FACT_GAP
    sheet.y += height
