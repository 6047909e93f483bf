"""A page that shows document blocks."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from fieldtool.language import N_
from fieldtool.procedures.document import Block
from fieldtool.reports.terminal import render_blocks
from screens.page import Page, key


class BlocksPage(Page[bool]):
    BINDINGS = [key("escape", "dismiss(False)", N_("Back"))]

    def __init__(self, heading: str, blocks: Sequence[Block]) -> None:
        super().__init__(heading)
        self._blocks = blocks

    def body(self) -> ComposeResult:
        yield VerticalScroll(Static(render_blocks(self._blocks)))
