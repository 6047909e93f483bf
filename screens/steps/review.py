"""The verdict with its figures, and the signature."""

from textual.app import ComposeResult

from fieldtool.language import N_, _
from fieldtool.procedures.papers.summary import summary
from screens.parts.blocks import scrolling
from screens.parts.page import Page, key
from screens.parts.questions import ask_passphrase, ask_reason
from screens.steps.walk import OVERVIEW_KEY, Walk
from sync.signing import cautions, sign


class ReviewPage(Page[None]):
    BINDINGS = [
        key("f2", "sign", N_("Sign"), N_("Sign the result. It cannot be changed afterwards.")),
        key(
            "f8",
            "withdraw",
            N_("Withdraw failure"),
            N_("Go on with the verification, if the cause is mended."),
        ),
        OVERVIEW_KEY,
    ]

    def __init__(self, walk: Walk) -> None:
        super().__init__(_("Review and sign"), _("Each figure names its clause. The arrows and PgDn scroll."))
        self._walk = walk

    def body(self) -> ComposeResult:
        guide = self._walk.guide
        blocks = summary(guide.procedure, guide.job(), guide.result(), guide.progress.failure)
        yield scrolling(blocks)

    def on_mount(self) -> None:
        self.corner.show(self._walk.corner())

    def offers(self, action: str) -> bool:
        return action != "withdraw" or bool(self._walk.guide.progress.failure)

    def action_sign(self) -> None:
        walk = self._walk
        walk.guide.outcome()  # Refuses now, rather than after the passphrase.
        question = ask_passphrase(
            walk.desk,
            _("Sign"),
            " ".join([*cautions(walk.desk.store, walk.guide), _("A signed result cannot be changed.")]),
            lambda passphrase: sign(walk.desk.store, walk.guide, passphrase),
        )
        self.app.push_screen(question, lambda signed: walk.go("record") if signed else None)

    def action_withdraw(self) -> None:
        question = ask_reason(
            _("Withdraw failure"),
            _("Say what was mended, or why the failure was entered by mistake."),
            self._walk.guide.withdraw_failure,
        )
        self.app.push_screen(question, lambda withdrawn: self._walk.advance() if withdrawn else None)

    def action_overview(self) -> None:
        self._walk.go("overview")
