"""What can be told of a record by itself. This is the slow part of taking one in, and holds no lock."""

import logging
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from fieldtool.errors import InputError
from fieldtool.procedures.card import Card, Listing, summarise
from fieldtool.procedures.particulars import comparable
from fieldtool.procedures.record import Record
from sync import messages
from sync.envelope import Envelope
from sync.headquarters.database import now, storable
from sync.pairing import CLOCK_TOLERANCE

EARLIEST = datetime(2025, 1, 1, tzinfo=UTC)  # No release is older; a flat clock battery gives such dates.
LONGEST_SEARCH = 600  # Characters; PostgreSQL indexes at most 2700 bytes.


@dataclass(frozen=True)
class Examined:
    envelope: Envelope
    digest: str
    record: Record
    card: Card
    listings: list[Listing]
    discrepancy: str | None

    def is_misdated(self, laptop_clock: datetime | None) -> bool:
        """Signed in the future, by headquarters' clock or by the laptop's own, or in an impossible past."""
        latest = min(now(), laptop_clock or now()) + CLOCK_TOLERANCE
        days = (EARLIEST.date(), (latest + timedelta(days=1)).date())
        return not (
            EARLIEST <= self.record.signed_at <= latest and days[0] <= self.card.verified_on <= days[1]
        )

    def columns(self) -> dict[str, Any]:
        card, verifier = self.card, self.record.verifier.name
        words = (card.number, card.name, card.site, verifier, card.owner)
        values = card.model_dump() | {"verifier": verifier, "core": self.record.core.sha256}
        return {name: storable(each) if isinstance(each, str) else each for name, each in values.items()} | {
            "digest": self.digest,
            "key_id": self.envelope.key_id,
            "search": storable(comparable(" ".join(words)), LONGEST_SEARCH),
        }


def examine(envelope: Envelope) -> Examined:
    """Raises if the signature fails or the payload is no record. A record that is merely wrong is kept."""
    record = messages.open_record(envelope)
    try:
        unpacked = record.unpack()
        discrepancy, (card, listings) = record.discrepancy(unpacked), summarise(record, unpacked)
    except Exception as error:
        if not isinstance(error, InputError):
            logging.getLogger(__name__).exception("Cannot recompute record %r", record.id)
        discrepancy, card, listings = str(error) or type(error).__name__, _bare_card(record), []
    return Examined(envelope, messages.digest(envelope), record, card, listings, discrepancy)


def _bare_card(record: Record) -> Card:
    known = record.model_dump(include={"id", "number", "verified_on", "verdict", "simulated"})
    known["supersedes"] = record.supersedes and record.supersedes.id
    blank = dict.fromkeys(("instrument", "name", "owner", "site"), "")
    return Card(procedure=storable(record.job.get("procedure")), kind="verification", **known, **blank)
