"""A signed verification: where its papers are, and whether headquarters has it."""

from pathlib import Path

from textual.app import ComposeResult

from fieldtool.language import N_, _
from fieldtool.procedures.papers.summary import summary
from fieldtool.reports.printer import can_print, send_to_printer
from screens.parts.blocks import scrolling
from screens.parts.page import Page, Plain, key
from screens.parts.questions import ask_reason
from screens.sending import SYNC_KEY, send_from
from screens.steps.walk import Walk
from storage.corrections import start_correction
from storage.listing import State
from sync import messages
from sync.printing import print_record

DELIVERY: dict[State, tuple[str, str]] = {
    "waiting": (N_("Signed. The record waits in the outbox."), "warning"),
    "refused": (N_("The record is still in the outbox."), "bad"),
    "delivered": (N_("Headquarters has the record and has signed a receipt."), "good"),
    "flagged": (N_("Headquarters has the record, and has flagged it for review."), "warning"),
}


class RecordPage(Page[None]):
    BINDINGS = [
        key(
            "f4", "correct", N_("Correct"), N_("Open a copy to mend and sign. It will supersede this record.")
        ),
        SYNC_KEY,
        key("f7", "print", N_("Print")),
        key("escape", "leave", N_("Back")),
    ]

    def __init__(self, walk: Walk) -> None:
        self._walk, self._store = walk, walk.desk.store
        self._record = messages.read_record(self._store.records.envelope(walk.guide.journal.id))
        super().__init__(_("Protocol {number}", number=self._record.number))
        self._delivery, self._papers = Plain(), Plain(classes="prompt")
        self._paths: list[Path] = []

    def body(self) -> ComposeResult:
        yield self._delivery
        yield self._papers
        yield scrolling(summary(*self._record.unpack(), self._record.failure))

    def on_mount(self) -> None:
        self.corner.show(self._walk.corner())
        self.in_background(
            lambda: print_record(self._store, self._record.id), self._printed, _("Writing the papers…")
        )

    def _printed(self, paths: list[Path]) -> None:
        self._paths = paths
        names = ", ".join(path.name for path in paths)
        self._papers.show(_("In {folder}: {names}", folder=paths[0].parent, names=names))

    def refresh_page(self) -> None:
        listed = self._store.verifications.find(self._record.id)
        text, tone = DELIVERY[listed.state]
        text = f"{_(text)} {listed.refusal or ''}"
        if number := self._store.records.history.correction_of(self._record.id):
            text, tone = _("Superseded by protocol {number}.", number=number) + f" {text}", "bad"
        self._delivery.show(text, tone)
        super().refresh_page()

    def offers(self, action: str) -> bool:
        return super().offers(action) and (action != "print" or (bool(self._paths) and can_print()))

    def action_print(self) -> None:
        self.in_background(
            lambda: send_to_printer(self._paths),
            lambda count: self.say(_("Sent to the printer."), "good"),
            "",
        )

    def action_sync(self) -> None:
        send_from(self, self._walk.desk)

    def action_correct(self) -> None:
        def start(reason: str) -> None:
            walk = self._walk
            walk.pass_to(start_correction(self._store, self._record.id, walk.desk.author, reason))

        prompt = _(
            "A signed record never changes. Its copy opens for mending, and is signed under a new number."
        )
        form = ask_reason(_("Correct protocol {number}", number=self._record.number), prompt, start)
        self.app.push_screen(form, self._open_correction)

    def _open_correction(self, started: bool | None) -> None:
        if started:
            self.call_later(self._walk.go, "overview")

    def action_leave(self) -> None:
        self._walk.leave()
