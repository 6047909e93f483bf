"""The list of verifications."""

from functools import partial

from rich.text import Text
from textual.app import ComposeResult

from fieldtool import procedures
from fieldtool.about import about_lines
from fieldtool.fields.validation import shortened
from fieldtool.language import N_, _
from screens.desk import Desk
from screens.menu import Entry, MenuPage
from screens.page import Page, TextPage, key
from screens.questions import ask_search
from screens.sending import SYNC_KEY, send_from
from screens.table import RowTable
from screens.verifier import EnrolPage, details_form
from storage.verifications import HEADINGS, Listed

MOST_LISTED = 100


class HomePage(Page[None]):
    BINDINGS = [
        key("f2", "new", N_("New"), N_("Start a verification.")),
        key("f3", "search", N_("Search"), N_("The list shows the latest hundred; this finds the others.")),
        SYNC_KEY,
        key("f9", "menu", N_("Menu"), N_("Your details, enrolment, and about this program.")),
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
        self._words = ""

    def body(self) -> ComposeResult:
        yield self._table

    def refresh_page(self) -> None:
        store, known = self._desk.store, len(self._listed)
        self._listed = store.verifications.search(self._words, MOST_LISTED)
        rows = ([Text(shortened(cell, 24)) for cell in each.cells()] for each in self._listed)
        self._table.show(rows, cursor=0 if len(self._listed) != known else None)
        waiting = len(store.records.waiting())
        self.corner.show(
            shortened(self._desk.author) + (_(" · outbox: {count}", count=waiting) if waiting else "")
        )
        if self._words:
            self.say(_("Showing what matches “{words}”. F3 changes that.", words=self._words))
        elif not self._listed:
            self.say(_("No verifications yet. F2 starts one."))
        super().refresh_page()

    def offers(self, action: str) -> bool:
        return {"sync": not self.busy, "open": bool(self._listed)}.get(action, True)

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

    def action_sync(self) -> None:
        send_from(self, self._desk)

    def action_menu(self) -> None:
        desk, show = self._desk, self.app.push_screen
        entries: list[Entry] = [
            (_("Your details"), lambda: show(details_form(desk))),
            (_("Enrol at headquarters"), lambda: show(EnrolPage(desk), self._enrolled)),
            (
                _("Colours for sunlight, or back"),
                lambda: self.call_later(self.run_action, "app.switch_theme"),
            ),
            (_("Instruments"), self._instruments),
            (_("About"), lambda: show(TextPage(_("About"), "\n".join(about_lines(desk.store.folder))))),
        ]
        show(MenuPage(_("Menu"), entries))

    def _instruments(self) -> None:
        from screens.devices.menu import show_instruments  # It would delay the first paint.

        show_instruments(self.app, self._desk)

    def _enrolled(self, enrolled: bool | None) -> None:
        if enrolled:
            self.call_later(self.say, _("Enrolled."), "good")
