"""Offers to restore the overrides that a crash or a broken link left in instruments."""

from functools import partial

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.devices.ledger import Override
from fieldtool.errors import shortened
from fieldtool.language import N_, _
from screens.desk import Desk
from screens.devices.login import LOGIN_KEY, ask_password
from screens.devices.traffic import shown
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, Plain, key
from screens.parts.table import RowTable
from storage.instruments import StoredLedger

PROMPT = N_(
    "These values were overridden for a check and never put back, so the instrument may be metering wrongly. "
    "Make sure that this computer is connected to that very instrument."
)


class OverridesPage(Page[None]):
    BINDINGS = [
        key("f2", "restore", N_("Restore"), N_("Put back all values of the instrument under the cursor.")),
        LOGIN_KEY,
        key(
            "f8", "by_hand", N_("Done by hand"), N_("You have put this value back on the instrument's panel.")
        ),
        key("escape", "dismiss", N_("Later")),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__(_("Overrides left in instruments"), _(PROMPT))
        self._desk, self._ledger = desk, StoredLedger(desk.store.database, desk.author)
        self.overrides = self._ledger.overrides()
        self._table = RowTable(_("Instrument"), _("Instrument's point"), _("Was"))

    def body(self) -> ComposeResult:
        yield Plain(_(PROMPT), classes="prompt")
        yield self._table

    def refresh_page(self) -> None:
        self.overrides = self._ledger.overrides()
        self._table.show(
            [
                Text(shortened(each.settings.identity(), 26)),
                Text(shortened(each.point.removeprefix("override."), 34)),
                Text(shown(each.original)),
            ]
            for each in self.overrides
        )
        if not self.overrides:
            self.say(_("No override is left."), "good")
        super().refresh_page()

    def offers(self, action: str) -> bool:
        return not self.busy and (action == "dismiss" or bool(self.overrides))

    @property
    def _chosen(self) -> Override:
        return self.overrides[self._table.cursor_row]

    def action_restore(self) -> None:
        self.in_background(partial(self._restore, self._chosen, ""), lambda done: None, _("Restoring…"))

    def action_log_in(self) -> None:
        ask_password(self, partial(self._restore, self._chosen))

    def _restore(self, override: Override, password: str) -> None:
        self._desk.instruments.restore(override.settings, password)

    def action_by_hand(self) -> None:
        entries: list[Entry] = [
            (_("Back"), lambda: None),
            (_("I have put it back on the panel"), partial(self._ledger.release_by_hand, self._chosen)),
        ]
        self.app.push_screen(MenuPage(self.heading, entries, self._chosen.point))
