"""Blocks as HTML, with plots as inline SVG. Every text is escaped; a stylesheet supplies the looks."""

import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.papers.document import (
    Block,
    Document,
    Facts,
    Grid,
    Heading,
    Marked,
    Paragraph,
    Plot,
    Point,
    Together,
    spans,
)
from fieldtool.reports.axes import axes_of

WIDTH, HEIGHT = 900, 300  # Of a plot, in its own units.
LEFT, RIGHT, TOP, BOTTOM = 76, 876, 28, 256  # Of its frame.


def render_html(document: Document) -> str:
    """A fragment, to be placed in a page."""
    parts = (
        _element("p", document.banner, "banner"),
        _element("h2", document.title),
        _element("p", document.subtitle, "subtitle"),
        render_blocks(document.blocks),
        _element("p", document.footer, "small"),
    )
    return f'<article class="paper" lang="ru">{"".join(parts)}</article>'


def render_blocks(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Heading():
            return _element("h3", block.text)
        case Paragraph():
            return _element("p", block.text, block.style)
        case Facts():
            return "".join(
                f'<dl class="facts">{"".join(_fact(*each) for each in line)}</dl>' for line in block.lines
            )
        case Grid():
            return _grid(block)
        case Plot():
            return _plot(block)
        case Together():
            return render_blocks(block.blocks)
    return "<hr>"


def _text(text: str) -> str:
    if isinstance(text, Marked):  # A word of ours that was broken to fit a narrow column of paper.
        text = Marked(re.sub(r"(?<=[а-я])-\s(?=[а-я]{2})", "\N{SOFT HYPHEN}", text))
    return "".join(
        escape(words) if position == "line" else f"<{position}>{escape(words)}</{position}>"
        for words, position in spans(text)
    )


def _element(tag: str, text: str, style: str = "plain") -> str:
    return f'<{tag} class="{style}">{_text(text)}</{tag}>' if text else ""


def _fact(label: str, value: str | None) -> str:
    return f"<div><dt>{_text(label)}</dt><dd>{_text(value or '')}</dd></div>"


def _grid(grid: Grid) -> str:
    head = "".join(f"<tr>{cells}</tr>" for cells in _heading_rows(grid))
    openings = ['<td class="prose">' if column.prose else "<td>" for column in grid.columns]
    body = "".join(
        ('<tr class="struck">' if index in grid.struck else "<tr>")
        + "".join(f"{opening}{_text(cell)}</td>" for opening, cell in zip(openings, row, strict=True))
        + "</tr>"
        for index, row in enumerate(grid.rows)
    )
    table = f'<table class="grid"><thead>{head}</thead><tbody>{body}</tbody></table>'
    return f'{_element("p", grid.caption, "caption")}<div class="wide">{table}</div>'


def _heading_rows(grid: Grid) -> Iterator[str]:
    lower = "".join(f"<th>{_text(column.heading)}</th>" for column in grid.columns if column.group)
    upper = ""
    for group, members in groupby(grid.columns, lambda column: column.group):
        if group:
            upper += f'<th colspan="{len(list(members))}">{_text(group)}</th>'
        else:
            upper += "".join(
                f'<th rowspan="{2 if lower else 1}">{_text(each.heading)}</th>' for each in members
            )
    yield from filter(None, (upper, lower))
    if any(column.number for column in grid.columns):
        yield "".join(f'<th class="small">{column.number or ""}</th>' for column in grid.columns)


def _plot(plot: Plot) -> str:
    if not (plot.readings or plot.means or any(plot.curves)):
        return ""
    across, up = axes_of(plot)

    def placed(point: Point) -> Point:
        x, y = LEFT + across.share(point[0]) * (RIGHT - LEFT), BOTTOM - up.share(point[1]) * (BOTTOM - TOP)
        return round(x, 1), round(y, 1)

    shapes = [_label(plot.y_label, 4, 14, "start"), _label(plot.x_label, RIGHT, HEIGHT - 6, "end")]
    for tick in across.ticks:
        x, _y = placed((tick, 0))
        shapes += [
            _rule(f"M{x} {TOP}V{BOTTOM}"),
            _label(fixed(tick, across.places), x, BOTTOM + 17, "middle"),
        ]
    for tick in up.ticks:
        _x, y = placed((0, tick))
        shapes += [_rule(f"M{LEFT} {y}H{RIGHT}"), _label(fixed(tick, up.places), LEFT - 6, y + 4, "end")]
    for place, curve in enumerate(plot.curves):
        # A level line that starts before the first curve is a limit drawn across it.
        is_limit = place and {y for _x, y in curve} == {curve[0][1]} and curve[0][0] < plot.curves[0][0][0]
        points = " ".join(f"{x},{y}" for x, y in map(placed, curve))
        shapes.append(
            f'<polyline class="curve{" limit" if is_limit else ""}" fill="none" points="{points}"/>'
        )
    for style, radius, marks in (("reading", 3, plot.readings), ("mean", 4.5, plot.means)):
        shapes += [f'<circle class="{style}" cx="{x}" cy="{y}" r="{radius}"/>' for x, y in map(placed, marks)]
    svg = f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(plot.caption)}">'
    return f"<figure>{svg}{''.join(shapes)}</svg>{_element('figcaption', plot.caption)}</figure>"


def _rule(path: str) -> str:
    return f'<path class="rule" d="{path}"/>'


def _label(text: str, x: float, y: float, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
