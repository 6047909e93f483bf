"""A paper or a screenful as data, which the terminal, PDF, HTML and XLSX all render."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

Position = Literal["line", "sub", "sup"]


class Marked(str):
    """Our own text with _{subscripts} and ^{superscripts}. A plain str, such as a user's, is never parsed."""

    __slots__ = ()


class Span(NamedTuple):
    text: str
    position: Position = "line"


def spans(text: str) -> Iterator[Span]:
    if not isinstance(text, Marked):
        yield Span(text)
        return
    for piece in filter(None, re.split(r"([_^]\{[^}]*\})", text)):
        if piece[:2] in ("_{", "^{"):
            yield Span(piece[2:-1], "sub" if piece[0] == "_" else "sup")
        else:
            yield Span(piece)


def in_one_line(text: str) -> str:
    """Where nothing can be lowered or raised, as in Θ_A and °C^−1."""
    marks = {"line": "", "sub": "_", "sup": "^"}
    return "".join(marks[span.position] + span.text for span in spans(text))


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "strong", "small"] = "plain"


@dataclass(frozen=True)
class Facts:
    """Lines of labelled values. An empty value is a blank to fill in by hand."""

    lines: Sequence[Sequence[tuple[str, str | None]]]


@dataclass(frozen=True)
class Column:
    heading: str
    group: str = ""  # A heading above this column and its neighbours of the same group.
    number: int | None = None  # Its number in the document's form.
    prose: bool = False  # Aligned left, and wrapped.


@dataclass(frozen=True)
class Grid:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    struck: frozenset[int] = frozenset()  # Rows that do not count.


Point = tuple[float, float]


@dataclass(frozen=True)
class Plot:
    caption: str
    x_label: str
    y_label: str
    readings: Sequence[Point]
    means: Sequence[Point]
    curves: Sequence[Sequence[Point]] = ()
    x_counts: bool = False  # Its ticks are then whole numbers.


@dataclass(frozen=True)
class Together:
    """Blocks that a page break must not part."""

    blocks: Sequence["Block"]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Facts | Grid | Plot | Together | PageBreak


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]
    banner: str = ""  # A warning on every page: simulated, unsigned, draft.
    footer: str = ""
    landscape: bool = False


def columns(*headings: str, group: str = "", first: int | None = None) -> list[Column]:
    """Columns with marked-up headings, numbered from `first` if it is given."""
    return [
        Column(Marked(heading), group, None if first is None else first + offset)
        for offset, heading in enumerate(headings)
    ]
