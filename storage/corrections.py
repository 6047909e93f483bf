"""A signed record is never changed. A correction is a new verification that supersedes it."""

from fieldtool.errors import InputError
from fieldtool.guide import Guide
from fieldtool.language import _
from fieldtool.procedures.record import Superseded
from storage.journal import StoredJournal
from storage.store import Store

CORRECTIONS = """
    SELECT v.number FROM journal j JOIN verifications v ON v.id = j.verification
    WHERE j.position = 2 AND j.kind = 'corrects' AND v.state != 'abandoned'
        AND json_extract(j.data, '$.id') = ?
"""


def start_correction(store: Store, name: str, author: str, reason: str) -> Guide:
    """An open copy of a signed verification, to be mended and signed under a new number."""
    with store.database.writing():
        listed = store.verifications.find(name)
        if not listed.protocol:
            raise InputError(_("This verification is not signed, so it has no protocol"))
        for other in store.database.rows(CORRECTIONS, listed.id):
            raise InputError(_("It already has a correction: No. {number} in the list", **other))
        copy = StoredJournal(
            store.database, store.verifications.start(listed.procedure, author).journal.id, author
        )
        copy.append("corrects", Superseded(id=listed.id, number=listed.protocol, reason=reason).plain())
        for entry in StoredJournal(store.database, listed.id, author).entries:
            if entry.kind not in ("started", "corrects", "signed"):
                copy.adopt(entry)
        guide = store.verifications.reopen(copy.id, author)
        store.verifications.name(guide)
    return guide


def superseded_by(guide: Guide) -> Superseded | None:
    """The record that this verification corrects, if it is a correction."""
    entries = (entry for entry in guide.journal.entries if entry.kind == "corrects")
    return next((Superseded.model_validate(entry.data) for entry in entries), None)
