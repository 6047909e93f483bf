"""Requirements to confirm one by one."""

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.widgets import OptionList

from fieldtool.language import N_, _
from fieldtool.procedures.steps.kinds import Checklist, Item
from screens.parts.page import Page, Plain, key
from screens.parts.questions import ask_reason
from screens.steps.walk import OVERVIEW_KEY, Walk

PROMPT = N_("Confirm each requirement once you have checked it.")


class ChecklistPage(Page[None]):
    BINDINGS = [
        key("f2", "advance", N_("Next")),
        key("f8", "fail", N_("Not met"), N_("The requirement is not met: end the verification as unfit.")),
        key("enter", "confirm", N_("Confirm")),
        OVERVIEW_KEY,
    ]

    def __init__(self, walk: Walk, step: Checklist) -> None:
        super().__init__(walk.heading(step), _(step.help or PROMPT))
        self.walk, self.step = walk, step
        self._items = walk.guide.items(step)
        self._list = OptionList(*map(self._line, self._items), compact=True)

    def body(self) -> ComposeResult:
        yield Plain(self.help_text, classes="prompt")
        yield self._list

    def on_mount(self) -> None:
        self.corner.show(self.walk.corner())
        self._list.highlighted = next(iter(self._unconfirmed()), 0)

    def _is_confirmed(self, item: Item) -> bool:
        return item.id in self.walk.guide.progress.confirmed[self.step.id]

    def _unconfirmed(self) -> list[int]:
        return [index for index, item in enumerate(self._items) if not self._is_confirmed(item)]

    def _line(self, item: Item) -> Table:
        line = Table.grid(padding=(0, 1))
        line.add_row(Text("[x]" if self._is_confirmed(item) else "[ ]"), Text(f"{item.text} ({item.clause})"))
        return line

    def offers(self, action: str) -> bool:
        finished = not self._unconfirmed()
        return super().offers(action) and {"advance": finished, "confirm": not finished}.get(action, True)

    def action_confirm(self) -> None:
        index = self._list.highlighted or 0
        self.walk.guide.confirm(self.step, self._items[index].id)
        self._list.replace_option_prompt_at_index(index, self._line(self._items[index]))
        if left := self._unconfirmed():
            self._list.highlighted = next((each for each in left if each > index), left[0])
        else:
            self.say(_("All confirmed. F2 goes on."), "good")
        self.refresh_keys()

    def action_fail(self) -> None:
        item = self._items[self._list.highlighted or 0]
        question = ask_reason(
            _("Requirement not met"),
            _("“{text}”. Say what you found. The verification will end as unfit.", text=item.text),
            lambda remark: self.walk.guide.fail(self.step, item.id, remark),
        )
        self.app.push_screen(question, lambda failed: self.walk.advance() if failed else None)

    def action_advance(self) -> None:
        self.walk.advance()

    def action_overview(self) -> None:
        self.walk.go("overview")
