"""A form step, with the catalogue's entries on offer."""

from functools import partial
from typing import Any

from fieldtool.fields import fields_of
from fieldtool.language import N_, _
from fieldtool.procedures.steps.kinds import Form
from screens.parts.form import FormPage
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import key
from screens.steps.walk import OVERVIEW_KEY, Walk


class StepFormPage(FormPage):
    BINDINGS = [
        key("f2", "save", N_("Next"), N_("Save, and go to the next step.")),
        key("f3", "pick", N_("Pick"), N_("Fill the form in from those entered before.")),
        OVERVIEW_KEY,
    ]

    def __init__(self, walk: Walk, step: Form) -> None:
        store, sample = walk.desk.store, walk.desk.sample
        suggested = sample.answers.get(step.id) if sample else None
        values = walk.unsaved.get(step.id) or walk.guide.answer_of(step) or suggested
        super().__init__(
            walk.heading(step),
            step.model,
            partial(store.answer, walk.guide, step),
            values=values,
            required=step.required,
            prompt=_(step.help),
        )
        self._walk, self._step, self._starts_empty = walk, step, not values
        self._kept = store.catalogue.entries(step)

    def on_mount(self) -> None:
        self.corner.show(self._walk.corner())
        if objection := self._walk.guide.objection(self._step):
            self.call_after_refresh(self.complain, objection)
        elif self._starts_empty and self._kept:
            self.action_pick()

    def offers(self, action: str) -> bool:
        return action != "pick" or bool(self._kept)

    def action_pick(self) -> None:
        entries: list[Entry] = [
            (self._described(name, values), partial(self.fill, values)) for name, values in self._kept.items()
        ]
        entries.append((_("Add a new one"), partial(self.fill, {})))
        self.app.push_screen(
            MenuPage(self.heading, entries, _("Pick one that was entered before, or add one."))
        )

    def _described(self, name: str, values: dict[str, Any]) -> str:
        if "valid_until" not in values:
            return name
        day = fields_of(self._step.model)["valid_until"].spec.show(values["valid_until"])
        return _("{name}, valid until {day}", name=name, day=day)

    def saved(self) -> None:
        self._walk.unsaved.pop(self._step.id, None)
        self._walk.advance()

    def action_overview(self) -> None:
        self._walk.unsaved[self._step.id] = self.values()
        self._walk.go("overview")
