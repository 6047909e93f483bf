"""A page that offers a choice."""

from collections.abc import Callable, Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.widgets import OptionList

from fieldtool.language import N_
from screens.parts.page import Page, Plain, key

Entry = tuple[str, Callable[[], object]]


class MenuPage(Page[None]):
    """Closes, then calls the chosen entry."""

    BINDINGS = [key("enter", "choose", N_("Choose")), key("escape", "dismiss", N_("Back"))]

    def __init__(self, heading: str, entries: Sequence[Entry], prompt: str = "") -> None:
        super().__init__(heading, prompt)
        self._entries, self._prompt = entries, prompt
        self._list = OptionList(*(Text(label) for label, _action in entries), compact=True)

    def body(self) -> ComposeResult:
        if self._prompt:
            yield Plain(self._prompt, classes="prompt")
        yield self._list

    def action_choose(self) -> None:
        self.dismiss()
        self._entries[self._list.highlighted or 0][1]()
