"""The list of a verification's steps."""

from rich.text import Text
from textual.app import ComposeResult
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from fieldtool.errors import shortened
from fieldtool.language import N_, _
from screens.parts.page import Page, key
from screens.parts.questions import ask_reason
from screens.steps.walk import Place, Walk


class OverviewPage(Page[None]):
    BINDINGS = [
        key(
            "f8", "abandon", N_("Abandon"), N_("End this verification with no verdict. Its journal is kept.")
        ),
        key("enter", "open", N_("Open")),
        key("escape", "leave", N_("Leave"), N_("Back to the list. You can resume later.")),
    ]

    def __init__(self, walk: Walk) -> None:
        guide = walk.guide
        super().__init__(shortened(guide.subject(), 50) or _("Steps"), _(guide.procedure.title))
        self._walk = walk
        self._places: list[Place] = [*guide.steps, "review"]
        done, is_open = guide.done(), not guide.progress.closed
        options = [
            Option(
                Text(f"[{'x' if step in done else ' '}] {walk.heading(step)}"),
                disabled=not (is_open and guide.may_open(step)),
            )
            for step in guide.steps
        ]
        review = Option(Text(f"[ ] {_('Review and sign')}"), disabled=not is_open or bool(guide.current()))
        self._list = OptionList(*options, review, compact=True)

    def body(self) -> ComposeResult:
        yield self._list

    def on_mount(self) -> None:
        self.corner.show(self._walk.corner())
        if self._walk.guide.progress.closed:
            self.say(_("Abandoned: {reason}", reason=self._walk.guide.journal.entries[-1].data["reason"]))
        else:
            self._list.highlighted = self._places.index(self._walk.next_place())

    def offers(self, action: str) -> bool:
        return action == "leave" or not self._walk.guide.progress.closed

    def action_open(self) -> None:
        self._walk.go(self._places[self._list.highlighted or 0])

    def action_leave(self) -> None:
        self._walk.leave()

    def action_abandon(self) -> None:
        walk = self._walk
        question = ask_reason(
            _("Abandon the verification"),
            _("It will end with no verdict and cannot be resumed. Its journal is kept."),
            lambda reason: walk.desk.store.verifications.abandon(walk.guide, reason),
        )
        self.app.push_screen(question, lambda done: walk.leave() if done else None)
