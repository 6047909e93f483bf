"""One record with all that headquarters knows of it, and the papers that its state allows."""

from dataclasses import replace

import sqlalchemy as sa

from fieldtool.errors import InputError, shortened
from fieldtool.language import _
from fieldtool.procedures.papers.document import Document
from fieldtool.reports.attachment import RECORD_NAME
from sync import messages, printing
from sync.envelope import Envelope
from sync.headquarters import keyring, register
from sync.headquarters.arshin.numbers import registration_of
from sync.headquarters.examination import examine


class Dossier:
    """The signature is checked and the result recomputed anew, so it never vouches for a damaged row."""

    def __init__(self, db: sa.Connection, name: str) -> None:
        self.row = row = register.find(db, name)
        stored = register.files(db, row.digest)
        self._envelopes = {RECORD_NAME: stored.record, "receipt.json": stored.receipt}
        examined = examine(Envelope.parse(stored.record, messages.RECORD))
        self.record, self.discrepancy = examined.record, examined.discrepancy
        self.key = keyring.find(db, row.key_id)
        self.documents = self._documents(db)

    def file_names(self) -> list[str]:
        return [*self.documents, *self._envelopes]

    def file(self, name: str) -> bytes:
        if name in self.documents:
            return printing.rendered(name, self.documents[name], self.record, self._envelopes[RECORD_NAME])
        if name in self._envelopes:
            return bytes(self._envelopes[name])
        raise register.NotFound(_("This record has no file “{name}”", name=shortened(name)))

    def _documents(self, db: sa.Connection) -> dict[str, Document]:
        """A record that does not count gets no certificate, and says so on every page."""
        try:
            found = printing.documents(self.record, registration_of(db, self.row))
        except (InputError, ArithmeticError, LookupError, ValueError):
            if not self.discrepancy:
                raise
            return {}
        if self.row.status == "accepted":
            return found
        return {
            name: replace(document, banner=document.banner or printing.BANNERS[self.row.status])
            for name, document in found.items()
            if name not in ("certificate.pdf", "notice.pdf")
        }
