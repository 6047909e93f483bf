"""Starting, reopening and ending verifications."""

import uuid

from fieldtool import procedures
from fieldtool.guide import Guide
from storage.database import now
from storage.journal import StoredJournal
from storage.listing import Register


class Verifications(Register):
    def start(self, procedure_id: str, author: str) -> Guide:
        procedure, verification_id = procedures.find(procedure_id), str(uuid.uuid4())
        with self._database.writing() as db:
            started = now().isoformat(timespec="seconds")
            db.table("verifications").insert(
                {"id": verification_id, "procedure": procedure.id, "started_at": started}
            )
            journal = StoredJournal(self._database, verification_id, author)
            journal.append("started", {"procedure": procedure.id})
        return Guide(procedure, journal)

    def reopen(self, name: str, author: str) -> Guide:
        listed = self.find(name)
        return Guide(procedures.find(listed.procedure), StoredJournal(self._database, listed.id, author))

    def name(self, guide: Guide) -> None:
        with self._database.writing() as db:
            db.execute(
                "UPDATE verifications SET subject = ? WHERE id = ?", [guide.subject(), guide.journal.id]
            )

    def abandon(self, guide: Guide, reason: str) -> None:
        """End without a verdict. Everything recorded stays."""
        with guide.all_or_nothing(), self._database.writing() as db:
            db.execute("UPDATE verifications SET state = 'abandoned' WHERE id = ?", [guide.journal.id])
            guide.note("abandoned", reason=reason)
