"""Signs a finished verification, once."""

from collections.abc import Iterator

from fieldtool.guide import Guide
from fieldtool.integrity import require_intact_core, this_core
from fieldtool.language import _
from fieldtool.procedures.record import Record
from storage import Store
from storage.corrections import superseded_by
from storage.database import now
from sync import keys, messages
from sync.envelope import Envelope
from sync.identity import known_keys, require_identity


def cautions(store: Store, guide: Guide) -> Iterator[str]:
    """Why headquarters would hold this record. They do not stop the signing, which may be needed on site."""
    if known_keys(store)[require_identity(store).key_id].revoked:
        yield _("WARNING: your key is revoked or replaced, so headquarters will hold this record for review.")
    if store.records.history.has(guide.journal.id):
        yield _("WARNING: this verification was signed before a restore, and headquarters has that record.")


def sign(store: Store, guide: Guide, passphrase: str) -> Record:
    """The record, its place in the outbox and the journal's last entry are stored together or not at all."""
    require_intact_core()
    identity = require_identity(store)
    key = identity.key.open(passphrase)
    with guide.all_or_nothing(), store.database.writing():
        outcome = guide.outcome()
        # The key's digits keep two laptops from issuing the same number.
        prefix = f"{outcome.verified_on.year}-{keys.key_id(identity.key.public)[:6].upper()}-"
        record = Record(
            **dict(outcome),
            id=guide.journal.id,
            number=store.records.next_number(prefix),
            verifier=identity.verifier,
            public_key=identity.key.public,
            signed_at=now().replace(microsecond=0),
            core=this_core(),
            supersedes=superseded_by(guide),
        )
        envelope = Envelope.sign(messages.RECORD, messages.payload_of(record), key)
        # The note goes first: it is what notices that a restore has taken the verification away.
        guide.note("signed", protocol=record.number, payload_sha256=messages.digest(envelope))
        store.records.add(record, envelope.to_bytes(), envelope.key_id, messages.digest(envelope))
    return record
