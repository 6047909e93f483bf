"""What the first page does, as against what it shows. Loaded once that page is on the screen."""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

from fieldtool import procedures
from fieldtool.errors import shortened
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure, Kind
from screens.desk import Desk
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page
from screens.parts.questions import ask_search
from screens.sending import send_from, sync_in_background
from sync.background import what_is_waiting


class HomeWork:
    def __init__(self, home: Page[Any], desk: Desk) -> None:
        self._home, self._app, self._desk = home, home.app, desk
        self._background = sync_in_background(self._app, desk.store)

    def stop(self) -> None:
        self._background.stop()

    def refresh(self) -> None:
        parts = (shortened(self._desk.author, 24), what_is_waiting(self._desk.store))
        self._home.corner.show(" · ".join(filter(None, parts)))

    def offer_procedures(self) -> None:
        names = [self._desk.sample.procedure] if self._desk.sample else procedures.IDS
        entries: list[Entry] = [
            (f"{procedure.document}: {_(procedure.title)}", partial(self._start, procedure.id))
            for procedure in sorted(map(procedures.find, names), key=_menu_order)
        ]
        self._app.push_screen(MenuPage(_("New verification"), entries))

    def _start(self, procedure_id: str) -> None:
        self.open(self._desk.store.verifications.start(procedure_id, self._desk.author).journal.id)

    def open(self, verification_id: str) -> None:
        from screens.steps.pages import open_verification

        self._home.say("")
        open_verification(self._app, self._desk, verification_id)

    def ask_search(self, words: str, narrow: Callable[[str], None]) -> None:
        self._app.push_screen(ask_search(words, narrow))

    def show_reports(self) -> None:
        from screens.custody.reports import ReportsPage

        self._app.push_screen(ReportsPage(self._desk))

    def send(self) -> None:
        send_from(self._home, self._desk)

    def show_menu(self) -> None:
        from screens.home.menu import home_menu

        self._app.push_screen(home_menu(self._home, self._desk))


def _menu_order(procedure: AnyProcedure) -> tuple[int, str]:
    return get_args(Kind).index(procedure.kind), procedure.id
