"""The list of verifications."""

from functools import partial

from rich.text import Text
from textual.app import ComposeResult

from fieldtool import procedures
from fieldtool.fields.validation import shortened
from fieldtool.language import N_, _
from screens.custody import REPORTS_KEY
from screens.desk import Desk
from screens.menu import Entry, MenuPage
from screens.page import Page, Plain, TextPage, key
from screens.questions import ask_search
from screens.sending import SYNC_KEY, send_from, sync_in_background
from screens.table import RowTable
from storage.database import now
from storage.due import due
from storage.verifications import HEADINGS, Listed
from sync.background import what_is_waiting

MOST_LISTED, MOST_DUE = 100, 4


class HomePage(Page[None]):
    BINDINGS = [
        key("f2", "new", N_("New"), N_("Start a verification.")),
        key("f3", "search", N_("Search"), N_("The list shows the latest hundred; this finds the others.")),
        key("f4", "due", N_("Due"), N_("List everything that is due or overdue.")),
        REPORTS_KEY,
        SYNC_KEY,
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

    def on_mount(self) -> None:
        self._background = sync_in_background(self.app, self._desk.store)

    def on_unmount(self) -> None:
        self._background.stop()

    def refresh_page(self) -> None:
        store, known = self._desk.store, len(self._listed)
        self._listed = store.verifications.search(self._words, MOST_LISTED)
        rows = ([Text(shortened(cell, 24)) for cell in each.cells()] for each in self._listed)
        self._table.show(rows, cursor=0 if len(self._listed) != known else None)
        self.corner.show(" · ".join(filter(None, (shortened(self._desk.author, 24), what_is_waiting(store)))))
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
        names = [self._desk.sample.procedure] if self._desk.sample else procedures.IDS
        entries: list[Entry] = [
            (f"{procedure.document}: {_(procedure.title)}", partial(self._start, procedure.id))
            for procedure in map(procedures.find, names)
        ]
        self.app.push_screen(MenuPage(_("New verification"), entries))

    def _start(self, procedure_id: str) -> None:
        self._open(self._desk.store.verifications.start(procedure_id, self._desk.author).journal.id)

    def action_open(self) -> None:
        self._open(self._listed[self._table.cursor_row].id)

    def _open(self, verification_id: str) -> None:
        # Imported here, since the steps' pages would delay the first paint.
        from screens.steps.pages import open_verification

        self.say("")
        open_verification(self.app, self._desk, verification_id)

    def action_search(self) -> None:
        def narrow(words: str) -> None:
            self._words = words
            self.say("")

        self.app.push_screen(ask_search(self._words, narrow))

    def action_reports(self) -> None:
        from screens.custody.reports import ReportsPage  # It would delay the first paint.

        self.app.push_screen(ReportsPage(self._desk))

    def action_sync(self) -> None:
        send_from(self, self._desk)

    def action_due(self) -> None:
        self.app.push_screen(TextPage(_("Due and overdue"), "\n".join(self._due)))

    def action_menu(self) -> None:
        from screens.home_menu import home_menu

        self.app.push_screen(home_menu(self, self._desk))
