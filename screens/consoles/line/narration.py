"""A page as lines of plain text."""

import io
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from rich.console import Console
from rich.text import Text
from textual.widget import Widget
from textual.widgets import OptionList, Static

from screens.consoles.line.teletype import WIDTH
from screens.parts.form import FormPage
from screens.parts.page import Page
from screens.parts.table import RowTable

LEFT_OUT = ("heading", "corner", "keys", "hint")

Chooser = OptionList | RowTable


class Line(NamedTuple):
    source: int  # The same text from another widget is another line.
    text: str


def lines_of(page: Page[Any]) -> list[Line]:
    return [
        Line(id(widget), text)
        for widget in _visible(page)
        if widget.id not in LEFT_OUT and not _is_live(widget)
        for text in _read(widget)
        if text.strip()
    ]


def has_live_values(page: Page[Any]) -> bool:
    return any(map(_is_live, _visible(page)))


def live_lines(page: Page[Any]) -> list[str]:
    return [text for widget in _visible(page) if _is_live(widget) for text in _read(widget)]


def chooser_of(page: Page[Any]) -> Chooser | None:
    """The list whose rows are picked by number."""
    found = [each for each in _visible(page) if isinstance(each, Chooser)]
    return next((each for each in found if each is page.focused), found[0] if found else None)


def plain_text(content: Any, width: int = 1000) -> str:
    return str(content) if isinstance(content, str | Text) else _rendered(content, width)


@lru_cache(maxsize=64)  # The page is read many times a second.
def _rendered(content: Any, width: int) -> str:
    console = Console(file=io.StringIO(), width=width, color_system=None, legacy_windows=False)
    with console.capture() as captured:
        console.print(content)
    return captured.get().rstrip()


def _visible(node: Widget) -> Iterator[Widget]:
    for child in node.children:
        is_asked_in_turn = isinstance(node.screen, FormPage) and child.has_class("field")
        if child.display and child.visible and not is_asked_in_turn:
            yield child
            yield from _visible(child)


def _read(widget: Widget) -> Iterator[str]:
    if isinstance(widget, OptionList):
        for number, option in enumerate(widget.options, 1):
            yield f"{'  ' if option.disabled else f'{number})'} {' '.join(plain_text(option.prompt).split())}"
    elif isinstance(widget, RowTable) and widget.row_count:
        # Not padded into columns: padding costs bytes, and would change old rows as new ones come.
        yield "   " + " | ".join(filter(None, (column.label.plain for column in widget.ordered_columns)))
        for index in range(widget.row_count):
            yield f"{index + 1}) " + " | ".join(
                filter(None, (cell.plain for cell in widget.get_row_at(index)))
            )
    elif isinstance(widget, Static):
        is_prose = hasattr(widget, "text")
        for line in plain_text(widget.content, 1000 if is_prose else WIDTH).split("\n"):
            if not re.fullmatch(r"[─ ]+", line):
                yield line.rstrip()


def _is_live(widget: Widget) -> bool:
    """It changes all the time, so it is read out only on request."""
    return widget.id == "live" or widget.has_class("live")
