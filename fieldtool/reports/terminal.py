"""Document blocks as Rich renderables. No text is ever taken for markup."""

from collections.abc import Iterable, Iterator

from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from fieldtool.procedures.papers.document import (
    Block,
    Facts,
    Grid,
    Heading,
    Paragraph,
    Together,
    in_one_line,
)

RULE_UNDER_HEADINGS = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")


def render_blocks(blocks: Iterable[Block]) -> Group:
    return Group(*_rendered(blocks))


def plain(text: str, style: str = "") -> Text:
    return Text(in_one_line(text), style)


def _rendered(blocks: Iterable[Block]) -> Iterator[RenderableType]:
    """Plots and page breaks belong to paper."""
    for block in blocks:
        match block:
            case Heading():
                yield from (Text(), plain(block.text, "bold underline"))
            case Paragraph():
                yield plain(block.text, "bold" if block.style == "strong" else "")
            case Facts():
                for line in block.lines:
                    yield Text("   ".join(f"{label}: {value or '—'}" for label, value in line))
            case Grid():
                yield from (Text(), plain(block.caption, "bold"), render_grid(block))
            case Together():
                yield from _rendered(block.blocks)


def render_grid(grid: Grid) -> Table:
    table = Table(
        box=RULE_UNDER_HEADINGS, show_edge=False, pad_edge=False, collapse_padding=True, header_style=""
    )
    for column in grid.columns:
        table.add_column(plain(column.heading), justify="left" if column.prose else "right", overflow="fold")
    for index, row in enumerate(grid.rows):
        table.add_row(*map(plain, row), style="strike" if index in grid.struck else None)
    return table
