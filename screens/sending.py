"""Sending the outbox from whichever page offers it."""

from typing import Any

from fieldtool.language import N_, _
from screens.desk import Desk
from screens.page import Page, key
from screens.verifier import EnrolPage
from sync.client import SyncReport, headquarters_of, send_outbox

SYNC_KEY = key("f5", "sync", N_("Sync"), N_("Send the outbox to headquarters. Being offline loses nothing."))


def send_from(page: Page[Any], desk: Desk) -> None:
    def show(report: SyncReport) -> None:
        tone = "bad" if report.refusals else "warning" if report.waiting or report.flagged else "good"
        page.say(" ".join(report.lines()), tone)

    if headquarters_of(desk.store):
        page.in_background(lambda: send_outbox(desk.store), show, _("Calling headquarters…"))
    else:
        page.app.push_screen(EnrolPage(desk), lambda enrolled: send_from(page, desk) if enrolled else None)
