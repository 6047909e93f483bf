"""Moving between the pages of one verification."""

from collections.abc import Callable
from typing import Any, Literal

from rich.text import Text
from textual.app import App

from fieldtool.claims import Claim
from fieldtool.guide import Guide
from fieldtool.language import N_, _
from fieldtool.procedures.steps.kinds import Step
from screens.desk import Desk
from screens.parts.page import Page, key

Place = Step | Literal["overview", "review", "record"]
OVERVIEW_KEY = key("escape", "overview", N_("Steps"), N_("List the steps, to go back to one or to leave."))


class Walk:
    def __init__(
        self, app: App[Any], desk: Desk, guide: Guide, page_for: Callable[["Walk", Place], Page[Any]]
    ) -> None:
        self._app, self.desk, self.guide, self._page_for = app, desk, guide, page_for
        self._claim = self._claimed(guide)
        self.unsaved: dict[str, dict[str, Any]] = {}  # Forms that were left half filled, by step.

    def _claimed(self, guide: Guide) -> Claim:
        return Claim(guide.journal.id, _("This verification"), self.desk.store.folder)

    def pass_to(self, guide: Guide) -> None:
        """Go on in another verification, such as this one's correction."""
        claim = self._claimed(guide)
        self._claim.release()
        self.guide, self._claim = guide, claim

    def next_place(self) -> Place:
        return self.guide.current() or "review"

    def go(self, place: Place) -> None:
        self._app.switch_screen(self._page_for(self, place))

    def advance(self) -> None:
        self.go(self.next_place())

    def leave(self) -> None:
        self.desk.watch(None)
        self._claim.release()
        self._app.pop_screen()

    def heading(self, step: Step) -> str:
        steps = self.guide.steps
        clause = f" ({step.clause})" if step.clause else ""
        return f"{steps.index(step) + 1}/{len(steps)} {_(step.title)}{clause}"

    def corner(self, simulated_link: bool = False) -> Text:
        corner = Text(self.guide.procedure.document)
        if simulated_link or self.guide.progress.simulated:
            return Text.assemble((f" {_('SIMULATED')} ", "bold reverse"), " ", corner)
        return corner
