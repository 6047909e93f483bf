"""Checks that a journal is as it was written, and as it was signed."""

from collections.abc import Sequence

from fieldtool.errors import FieldtoolError
from fieldtool.guide import Entry
from fieldtool.language import _
from storage import Store
from storage.journal import StoredJournal
from storage.listing import Listed
from sync import messages
from sync.envelope import Envelope


def sound_entries(store: Store, listed: Listed) -> Sequence[Entry]:
    """Raises FieldtoolError if they are not sound.

    Anyone can recompute a chain, so it shows accidents and careless edits. The signed record
    names the chain's last hash, and that shows the rest.
    """
    entries = StoredJournal(store.database, listed.id, author="").entries
    if not entries:
        raise FieldtoolError(_("The journal is missing"))
    if listed.protocol:
        record = messages.open_record(Envelope.parse(store.records.envelope(listed.id), messages.RECORD))
        if record.journal_head not in {entry.hash for entry in entries}:
            raise FieldtoolError(_("The journal is not the one that was signed"))
    return entries
