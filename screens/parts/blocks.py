"""Document blocks on the screen."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from fieldtool.language import N_, _
from fieldtool.procedures.papers.document import Block
from fieldtool.reports.terminal import render_blocks
from screens.parts.page import Page, key


def scrolling(blocks: Sequence[Block]) -> VerticalScroll:
    return VerticalScroll(Static(render_blocks(blocks)))


class BlocksPage(Page[bool]):
    BINDINGS = [key("escape", "dismiss(False)", N_("Back"))]

    def __init__(self, heading: str, blocks: Sequence[Block]) -> None:
        super().__init__(heading, _("The arrows and PgDn scroll."))
        self._blocks = blocks

    def body(self) -> ComposeResult:
        yield scrolling(self._blocks)
