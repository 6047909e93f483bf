"""The list of verifications. The first page needs nothing more, so this imports little."""

from dataclasses import dataclass
from typing import Literal

from fieldtool.errors import InputError, shortened
from fieldtool.language import N_, _
from fieldtool.verdicts import VERDICT_NAMES, Verdict
from storage.database import Database

State = Literal["open", "abandoned", "waiting", "refused", "delivered", "flagged"]
STATE_NAMES: dict[State, str] = {
    "open": N_("in progress"),
    "abandoned": N_("abandoned"),
    "waiting": N_("in outbox"),
    "refused": N_("refused"),
    "delivered": N_("delivered"),
    "flagged": N_("flagged"),
}
HEADINGS = (N_("No."), N_("Date"), N_("Procedure"), N_("Instrument"), N_("Verdict"), N_("State"))
# A record that headquarters holds for review does not count there, so it does not here.
COUNTED = """(
    SELECT * FROM history
    WHERE simulated OR NOT EXISTS (SELECT 1 FROM receipts WHERE record = history.id AND status = 'flagged')
)"""
LISTING = f"""
    SELECT v.number, v.id, v.procedure, v.subject, r.protocol, r.verdict, o.refusal,
        coalesce(r.verified_on, substr(v.started_at, 1, 10)) AS date,
        coalesce(r.simulated, 0) AS simulated,
        v.state = 'signed' AND (EXISTS (SELECT 1 FROM {COUNTED} WHERE supersedes = v.id) OR v.id IN replaced)
            AS superseded,
        CASE WHEN v.state != 'signed' THEN v.state
            WHEN o.refusal IS NOT NULL THEN 'refused'
            WHEN o.record IS NOT NULL THEN 'waiting'
            WHEN c.status = 'accepted' THEN 'delivered'
            ELSE 'flagged' END AS state
    FROM verifications v
    LEFT JOIN records r ON r.id = v.id
    LEFT JOIN outbox o ON o.record = v.id
    LEFT JOIN receipts c ON c.record = v.id
"""


@dataclass(frozen=True)
class Listed:
    number: int  # Short, and good on this laptop only.
    id: str
    procedure: str
    subject: str
    date: str
    state: State
    protocol: str | None
    verdict: Verdict | None
    simulated: bool
    superseded: bool
    refusal: str | None

    def cells(self) -> list[str]:
        """Under HEADINGS."""
        verdict = _(VERDICT_NAMES[self.verdict]) if self.verdict else ""
        return [
            str(self.number),
            ".".join(reversed(self.date.split("-"))),
            self.procedure,
            self.subject,
            ", ".join(filter(None, (verdict, _("sim.") if self.simulated else ""))),
            _("superseded") if self.superseded and self.state != "refused" else _(STATE_NAMES[self.state]),
        ]


class Register:
    def __init__(self, database: Database) -> None:
        self._database = database

    def latest(self, limit: int = -1) -> list[Listed]:
        return self._select("ORDER BY v.number DESC LIMIT ?", limit)

    def search(self, text: str, limit: int = -1) -> list[Listed]:
        """Those whose instrument, procedure, date or protocol has a word that begins as each word given."""
        # Quoted, so that no word is read as the search language's own.
        words = ['"' + word.replace('"', '""') + '"*' for word in text.split() if any(map(str.isalnum, word))]
        if not words:
            return self.latest(limit)
        matching = "SELECT rowid FROM search WHERE search MATCH ? ORDER BY rowid DESC LIMIT ?"
        return self._select(f"WHERE v.number IN ({matching}) ORDER BY v.number DESC", " ".join(words), limit)

    def find(self, name: str) -> Listed:
        """By its number in the list, its id, or its protocol's number."""
        by_protocol = "(SELECT id FROM records WHERE protocol = ?)"
        found = self._select(f"WHERE v.number = ? OR v.id = ? OR v.id = {by_protocol}", name, name, name)
        if not found:
            raise InputError(_("There is no verification “{name}”; see fieldtool list", name=shortened(name)))
        return found[0]

    def _select(self, clause: str, *parameters: object) -> list[Listed]:
        rows = self._database.rows(LISTING + clause, *parameters)
        for row in rows:
            row.update(simulated=bool(row["simulated"]), superseded=bool(row["superseded"]))
        return [Listed(**row) for row in rows]
