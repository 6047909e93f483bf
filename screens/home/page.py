"""The list of verifications. It is painted before the rest of the program is loaded."""

from functools import cached_property
from typing import TYPE_CHECKING

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.errors import shortened
from fieldtool.language import N_, _
from screens.custody import REPORTS_KEY
from screens.desk import Desk
from screens.parts.page import Page, Plain, TextPage, key
from screens.parts.table import RowTable
from storage.database import now
from storage.due import due
from storage.listing import HEADINGS, Listed, Register

if TYPE_CHECKING:
    from screens.home.work import HomeWork

PAINTING_S = 0.05  # Loading holds the interpreter, so the page is given time to reach the terminal first.
MOST_LISTED, MOST_DUE = 100, 4


class HomePage(Page[None]):
    BINDINGS = [
        key("f2", "new", N_("New"), N_("Start a verification.")),
        key("f3", "search", N_("Search"), N_("The list shows the latest hundred; this finds the others.")),
        key("f4", "due", N_("Due"), N_("List everything that is due or overdue.")),
        REPORTS_KEY,
        key("f5", "sync", N_("Sync"), N_("Send the outbox to headquarters. Being offline loses nothing.")),
        key("f9", "menu", N_("Menu"), N_("Instruments, history, headquarters and settings.")),
        key("f10", "app.quit", N_("Quit")),
        key("enter", "open", N_("Open"), N_("Resume a verification, or see a signed one.")),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__(
            _("fieldtool: demo with sample data") if desk.sample else "fieldtool",
            _("Every answer and run is saved before it is shown, so you can quit at any moment and resume."),
        )
        self._desk = desk
        self._table = RowTable(*map(_, HEADINGS))
        self._listed: list[Listed] = []
        self._words, self._reminder = "", Plain()
        self._due: list[str] = []

    def body(self) -> ComposeResult:
        yield self._table
        yield self._reminder

    @cached_property
    def _work(self) -> "HomeWork":
        from screens.home.work import HomeWork

        return HomeWork(self, self._desk)

    def on_unmount(self) -> None:
        if "_work" in vars(self):
            self._work.stop()

    def refresh_page(self) -> None:
        known = len(self._listed)
        self._listed = Register(self._desk.store.database).search(self._words, MOST_LISTED)
        rows = ([Text(shortened(cell, 24)) for cell in each.cells()] for each in self._listed)
        self._table.show(rows, cursor=0 if len(self._listed) != known else None)
        self.call_after_refresh(self.set_timer, PAINTING_S, lambda: self._work.refresh())
        self._show_due()
        if self._words:
            self.say(_("Showing what matches “{words}”. F3 changes that.", words=self._words))
        elif not self._listed:
            self.say(_("No verifications yet. F2 starts one."))
        elif not known:
            self.say("")
        super().refresh_page()

    def _show_due(self) -> None:
        today = now().date()
        self._due = [
            each.in_words(today) for each in due(self._desk.store.database, today, bool(self._desk.sample))
        ]
        lines = [shortened(line, 78) for line in self._due[:MOST_DUE]]
        if len(self._due) > MOST_DUE:
            lines.append(_("…and {count} more; F4 lists them.", count=len(self._due) - MOST_DUE))
        self._reminder.show("\n".join(lines), "warning")
        self._reminder.display = bool(lines)

    def offers(self, action: str) -> bool:
        return {"sync": not self.busy, "open": bool(self._listed), "due": bool(self._due)}.get(action, True)

    def action_new(self) -> None:
        self._work.offer_procedures()

    def action_open(self) -> None:
        self._work.open(self._listed[self._table.cursor_row].id)

    def action_search(self) -> None:
        def narrow(words: str) -> None:
            self._words = words
            self.say("")

        self._work.ask_search(self._words, narrow)

    def action_due(self) -> None:
        self.app.push_screen(TextPage(_("Due and overdue"), "\n".join(self._due)))

    def action_reports(self) -> None:
        self._work.show_reports()

    def action_sync(self) -> None:
        self._work.send()

    def action_menu(self) -> None:
        self._work.show_menu()
