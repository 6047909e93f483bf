"""Signed records, the outbox and the receipts."""

from collections.abc import Collection, Iterable
from datetime import UTC, datetime

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.procedures.card import summarise
from fieldtool.procedures.record import Record
from storage.database import Database
from storage.history import History

PAPERS_FOLDER = "protocols"  # Beside the database, with a folder for each number.


class Records:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.history = History(database)

    def next_number(self, prefix: str) -> str:
        """A laptop restored from an old backup has forgotten some, so every trace of one counts."""
        query = """
            SELECT max(number) AS number FROM history WHERE number >= ?1 AND number < ?1 || '~'
                GROUP BY length(number)
            UNION SELECT value FROM settings, json_each(content) WHERE name = 'spent_numbers'
        """
        numbers = [row["number"] for row in self._database.rows(query, prefix)]
        numbers += [path.name for path in (self._database.path.parent / PAPERS_FOLDER).glob(f"{prefix}*")]
        endings = (number.removeprefix(prefix) for number in numbers)
        return f"{prefix}{max(map(int, filter(str.isdecimal, endings)), default=0) + 1:04}"

    def add(self, record: Record, envelope: bytes, key_id: str, digest: str) -> None:
        card, _listings = summarise(record)
        with self._database.writing() as db:
            db.table("records").insert(
                {
                    "id": record.id,
                    "protocol": record.number,
                    "verdict": record.verdict,
                    "verified_on": record.verified_on.isoformat(),
                    "simulated": record.simulated,
                    "key_id": key_id,
                    "digest": digest,
                    "envelope": envelope,
                }
            )
            db.table("factors").insert_all(
                {"record": record.id, "point": point, "flow": flow, "factor": factor}
                for point, flow, factor in card.factors
            )
            self.history.add([card])
            db.table("outbox").insert({"record": record.id})
            db.execute("UPDATE verifications SET state = 'signed' WHERE id = ?", [record.id])

    def envelope(self, record_id: str) -> bytes:
        rows = self._database.rows("SELECT envelope FROM records WHERE id = ?", record_id)
        if not rows:
            raise InputError(_("This verification is not signed, so it has no protocol"))
        return bytes(rows[0]["envelope"])

    def with_digest(self, digest: str) -> str | None:
        """The id of the record whose signed bytes have this SHA-256."""
        rows = self._database.rows("SELECT id FROM records WHERE digest = ?", digest)
        return rows[0]["id"] if rows else None

    def digests_signed_by(self, key_id: str) -> list[str]:
        rows = self._database.rows("SELECT digest FROM records WHERE key_id = ?", key_id)
        return [row["digest"] for row in rows]

    # The outbox

    def waiting(self) -> list[str]:
        """Oldest first, but those once refused go last."""
        query = "SELECT record FROM outbox ORDER BY refusal IS NOT NULL, rowid"
        return [row["record"] for row in self._database.rows(query)]

    def refused(self) -> int:
        return int(self._database.rows("SELECT count(refusal) AS refused FROM outbox")[0]["refused"])

    def refuse(self, record_id: str, cause: str) -> None:
        with self._database.writing() as db:
            db.execute("UPDATE outbox SET refusal = ? WHERE record = ?", [cause, record_id])

    def deliver(self, record_id: str, status: str, receipt: bytes, answered_at: datetime) -> bool:
        """Whether the record was still waiting. `answered_at` is by headquarters' clock."""
        row = {"record": record_id, "status": status, "envelope": receipt, "answered_at": _utc(answered_at)}
        with self._database.writing() as db:
            db.table("receipts").insert(row, replace=True)
            return bool(db.execute("DELETE FROM outbox WHERE record = ?", [record_id]).rowcount)

    def send_again(self, record_ids: Iterable[str]) -> None:
        with self._database.writing() as db:
            db.table("outbox").insert_all(({"record": each} for each in record_ids), ignore=True)

    # Receipts

    def receipt(self, record_id: str) -> bytes | None:
        rows = self._database.rows("SELECT envelope FROM receipts WHERE record = ?", record_id)
        return bytes(rows[0]["envelope"]) if rows else None

    def flagged_receipts_of_outbox(self) -> list[bytes]:
        query = "SELECT envelope FROM outbox JOIN receipts USING (record) WHERE status = 'flagged'"
        return [bytes(row["envelope"]) for row in self._database.rows(query)]

    def delivered(self, by: datetime | None = None) -> dict[str, str]:
        """The ids of the records that headquarters should hold, by digest."""
        query = """
            SELECT r.digest, r.id FROM receipts c JOIN records r ON r.id = c.record
            WHERE c.answered_at <= ? AND c.record NOT IN (SELECT record FROM outbox) ORDER BY r.rowid
        """
        return {row["digest"]: row["id"] for row in self._database.rows(query, _utc(by) if by else "~")}

    def note_accepted(self, record_ids: Collection[str]) -> None:
        """Headquarters may accept on review what it first flagged."""
        with self._database.writing() as db:
            query = "UPDATE receipts SET status = 'accepted' WHERE record = ? AND status != 'accepted'"
            db.conn.executemany(query, ([each] for each in record_ids))


def _utc(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
