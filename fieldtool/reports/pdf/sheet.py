"""A page that can set text with subscripts. Lengths are in mm, font sizes in points."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, cast

from fpdf import FPDF
from fpdf.fonts import TTFFont

from fieldtool.procedures.papers.document import Document, Marked, Span, spans
from fieldtool.reports.pdf.fonts import WEIGHTS, font_file

POINT_MM = 25.4 / 72
SCRIPT_SCALE = 0.7
SCRIPT_DROP = {"line": 0.0, "sub": 0.22, "sup": -0.38}  # Of the font size.

Line = list[Span]
Align = Literal["left", "centre", "right"]


@dataclass(frozen=True)
class Style:
    size: float
    bold: bool = False

    @property
    def leading(self) -> float:
        return self.size * POINT_MM * 1.35


class Sheet(FPDF):
    def __init__(self, document: Document) -> None:
        super().__init__("landscape" if document.landscape else "portrait", "mm", "A4")
        self._document = document
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for style in WEIGHTS:
                path = Path(folder, f"arimo{style}.ttf")
                path.write_bytes(font_file(style))
                self.add_font("Arimo", style, path)
        self.set_margins(18, 15, 10)
        self.set_auto_page_break(False, 16)
        self.set_font("Arimo")
        self._glyphs = set(getattr(self.current_font, "cmap", ()))
        self.add_page()

    def room(self) -> float:
        return self.h - self.b_margin - self.y

    def ensure_room(self, height: float) -> None:
        if height > self.room() and self.y > self.t_margin:
            self.add_page()

    def number_pages(self) -> None:
        """Run once the last page is known."""
        document, small, total = self._document, Style(6.5), self.pages_count
        for page in range(1, total + 1):
            self.page = page
            self.set_font("Arimo", "", 1)  # fpdf2 would skip a font that it thinks is set on this page.
            self.put([Span(document.banner)], self.l_margin, 7, self.epw, Style(9, bold=True), "centre")
            self.put([Span(document.title)], self.l_margin, self.h - 13, self.epw, small)
            self.put([Span(document.footer)], self.l_margin, self.h - 10, self.epw, small)
            self.put(
                [Span(f"Лист {page} из {total}")], self.l_margin, self.h - 13, self.epw, Style(8), "right"
            )

    def measure(self, line: Sequence[Span], style: Style) -> float:
        return max((x + width for _span, x, width in self._placed(line, style)), default=0)

    def widest_word(self, text: str, style: Style) -> float:
        return max((self.measure(word, style) for word in self._words(text)), default=0)

    def wrap(self, text: str, width: float, style: Style) -> list[Line]:
        lines: list[Line] = [[]]
        for whole in self._words(text):
            for word in self._cut(whole, width, style):
                longer = _joined(lines[-1], word) if lines[-1] else word
                if self.measure(longer, style) <= width + 1e-6 or not lines[-1]:
                    lines[-1] = longer
                else:
                    lines.append(word)
        return lines

    def put(
        self, line: Line, x: float, top: float, width: float, style: Style, align: Align = "left"
    ) -> None:
        placed = list(self._placed(line, style))
        spare = width - max((offset + length for _span, offset, length in placed), default=0)
        x += {"left": 0, "centre": spare / 2, "right": spare}[align]
        baseline = top + style.leading * 0.74
        for span, offset, _length in placed:
            if span.text:
                self._use(span, style)
                self.text(
                    x + offset, baseline + SCRIPT_DROP[span.position] * style.size * POINT_MM, span.text
                )

    def _placed(self, line: Sequence[Span], style: Style) -> Iterator[tuple[Span, float, float]]:
        """Each span with its offset and width. A superscript stands over the subscript before it."""
        start = end = 0.0
        previous = "line"
        for span in line:
            font = cast(TTFFont, self.fonts["arimoB" if style.bold else "arimo"])
            size = style.size * (1 if span.position == "line" else SCRIPT_SCALE)
            width = sum(font.cw[ord(char)] for char in span.text) * size * POINT_MM / 1000
            if (previous, span.position) != ("sub", "sup"):
                start = end
            yield span, start, width
            end, previous = max(end, start + width), span.position

    def _use(self, span: Span, style: Style) -> None:
        self.set_font(
            "Arimo", "B" if style.bold else "", style.size * (1 if span.position == "line" else SCRIPT_SCALE)
        )

    def _words(self, text: str) -> list[Line]:
        words: list[Line] = [[]]
        for span in spans(text):
            # A sign stays with its number: «0,15 %», «№ 5».
            pieces = re.split(r"(?<!№) (?!%)" if not isinstance(text, Marked) else " ", span.text)
            for index, piece in enumerate(pieces if span.position == "line" else [span.text]):
                if index:
                    words.append([])
                if piece:
                    words[-1].append(Span(self._printable(piece), span.position))
        return [word for word in words if word]

    def _printable(self, text: str) -> str:
        """A character that the font lacks is named, since it would otherwise vanish from a legal paper."""
        return "".join(char if ord(char) in self._glyphs else f"<U+{ord(char):04X}>" for char in text)

    def _cut(self, word: Line, width: float, style: Style) -> list[Line]:
        """Break a word that is wider than its line."""
        if len(word) > 1 or self.measure(word, style) <= width + 1e-6:
            return [word]
        pieces = [""]
        for char in word[0].text:
            if pieces[-1] and self.measure([Span(pieces[-1] + char)], style) > width:
                pieces.append("")
            pieces[-1] += char
        return [[Span(piece)] for piece in pieces]


def _joined(line: Line, word: Line) -> Line:
    """Neighbouring spans are merged, so that a PDF reader finds and copies whole phrases."""
    joined = list(line)
    for span in (Span(" "), *word):
        if joined[-1].position == span.position == "line":
            joined[-1] = Span(joined[-1].text + span.text)
        else:
            joined.append(span)
    return joined
