"""Reaching headquarters from whichever page offers it: by link, by stick, or unasked."""

from typing import Annotated, Any

from textual.app import App

from fieldtool.fields import Secret, Table, Words, from_form
from fieldtool.folders import typed_path
from fieldtool.language import N_, _
from screens.desk import Desk
from screens.parts.form import FormPage
from screens.parts.menu import Entry
from screens.parts.page import Page, key
from screens.verifier import EnrolPage, rotation_form
from storage import Store
from sync import bundle
from sync.background import BackgroundSync
from sync.client import Patience, SyncReport, headquarters_of, send_outbox

SYNC_KEY = key("f5", "sync", N_("Sync"), N_("Send the outbox to headquarters. Being offline loses nothing."))


class Stick(Table):
    folder: Annotated[str, Words(N_("Folder on the stick"), 1000, hint=N_("Such as E:\\ or /media/usb."))]
    code: Annotated[
        str | None, Words(N_("One-time code"), hint=N_("From the administrator at headquarters."))
    ] = None
    passphrase: Annotated[str | None, Secret(N_("Passphrase"), hint=N_("Needed only with a code."))] = None


def send_from(page: Page[Any], desk: Desk) -> None:
    app = page.app

    def show_progress(done: int, total: int) -> None:
        page.call_later(say_if_busy, _("Sent {done} of {total}…", done=done, total=total))

    def say_if_busy(text: str) -> None:
        if page.busy:
            page.say(text)

    if not (headquarters := headquarters_of(desk.store)):
        app.push_screen(EnrolPage(desk), lambda enrolled: send_from(page, desk) if enrolled else None)
    elif not headquarters.route:
        app.push_screen(StickPage(desk.store))
    else:
        page.in_background(
            lambda: send_outbox(desk.store, show_progress, Patience(retries=1)),
            lambda report: _tell(page, report),
            _("Calling headquarters…"),
        )


def sync_in_background(app: App[Any], store: Store) -> BackgroundSync:
    """Its news goes only to a page that offers sync, so that it never interrupts a measurement."""

    def show(report: SyncReport) -> None:
        page = app.screen
        if isinstance(page, Page) and hasattr(page, "action_sync") and not page.busy:
            page.refresh_page()
            if report.delivered or report.needs_attention:
                _tell(page, report)

    return BackgroundSync(store, lambda report: app.call_later(show, report))


def menu_entries(page: Page[Any], desk: Desk) -> list[Entry]:
    def saying(text: str) -> Any:
        return lambda done: done and page.call_later(page.say, text, "good")

    show = page.app.push_screen
    return [
        (_("Enrol at headquarters"), lambda: show(EnrolPage(desk), saying(_("Enrolled.")))),
        (_("Exchange by USB stick"), lambda: show(StickPage(desk.store))),
        (_("Replace your key"), lambda: show(rotation_form(desk), saying(_("Your key is replaced.")))),
    ]


class StickPage(FormPage):
    def __init__(self, store: Store) -> None:
        super().__init__(
            _("Exchange by USB stick"),
            Stick,
            self._exchange,
            values={"folder": store.settings.get("stick")},
            only=["folder"] if headquarters_of(store) else None,
            prompt=_("Takes in headquarters' reply if the stick has one, then writes the outbox to it."),
        )
        self._store = store

    def _exchange(self, typed: dict[str, Any]) -> None:
        given = from_form(Stick, typed)
        self.in_background(
            lambda: self._work(given), lambda said: self.say(*said), _("Writing to the stick…")
        )

    def _work(self, given: Stick) -> tuple[str, str]:
        store, folder = self._store, typed_path(given.folder)
        report = bundle.import_bundle(store, folder) if bundle.replies_in(store, folder) else None
        if given.code and not headquarters_of(store):
            bundle.ask_to_enrol(store, given.code, given.passphrase or "")
        lines = [*(report.lines() if report else []), bundle.export_bundle(store, folder)]
        store.settings.put("stick", given.folder)
        return " ".join(map(str, lines)), "warning" if report and report.needs_attention else "good"

    def saved(self) -> None:
        """The page stays, to show how it went."""


def _tell(page: Page[Any], report: SyncReport) -> None:
    is_well = not (report.waiting or report.offline or report.needs_attention)
    page.say(" ".join(report.lines()), "bad" if report.refusals else "good" if is_well else "warning")
