"""Signed records, the outbox and the receipts."""

from collections.abc import Iterable

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.procedures.record import Record
from storage.database import Database


class Records:
    def __init__(self, database: Database) -> None:
        self._database = database

    def next_number(self, prefix: str) -> str:
        query = "SELECT count(*) AS used FROM records WHERE protocol >= ? AND protocol < ?"
        return f"{prefix}{self._database.rows(query, prefix, prefix + '~')[0]['used'] + 1:04}"

    def add(self, record: Record, envelope: bytes, factors: Iterable[tuple[int, float, float]]) -> None:
        with self._database.writing() as db:
            db.table("records").insert(
                {
                    "id": record.id,
                    "protocol": record.number,
                    "verdict": record.verdict,
                    "verified_on": record.verified_on.isoformat(),
                    "simulated": record.simulated,
                    "envelope": envelope,
                }
            )
            db.table("factors").insert_all(
                {"record": record.id, "point": point, "flow": flow, "factor": factor}
                for point, flow, factor in factors
            )
            db.table("outbox").insert({"record": record.id})
            db.execute("UPDATE verifications SET state = 'signed' WHERE id = ?", [record.id])

    def envelope(self, record_id: str) -> bytes:
        rows = self._database.rows("SELECT envelope FROM records WHERE id = ?", record_id)
        if not rows:
            raise InputError(_("This verification is not signed, so it has no protocol"))
        return bytes(rows[0]["envelope"])

    def waiting(self) -> list[str]:
        return [row["record"] for row in self._database.rows("SELECT record FROM outbox ORDER BY rowid")]

    def refuse(self, record_id: str, cause: str) -> None:
        with self._database.writing() as db:
            db.execute("UPDATE outbox SET refusal = ? WHERE record = ?", [cause, record_id])

    def deliver(self, record_id: str, status: str, receipt: bytes) -> None:
        with self._database.writing() as db:
            db.table("receipts").insert(
                {"record": record_id, "status": status, "envelope": receipt}, replace=True
            )
            db.execute("DELETE FROM outbox WHERE record = ?", [record_id])

    def receipt(self, record_id: str) -> bytes | None:
        rows = self._database.rows("SELECT envelope FROM receipts WHERE record = ?", record_id)
        return bytes(rows[0]["envelope"]) if rows else None
