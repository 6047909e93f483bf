"""Takes records in: each is stored once, and gets the same receipt however often it is sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.language import _
from sync import keys, messages
from sync.envelope import BadSignature, Envelope
from sync.headquarters import keyring, lineage, standing
from sync.headquarters.database import now
from sync.headquarters.examination import Examined, examine
from sync.headquarters.office import Office
from sync.headquarters.tables import cores, envelopes, records, verifier_keys, vouched

Answer = bytes | FieldtoolError  # A receipt's envelope, or why there is none.
EarlierFlags = Mapping[str, Sequence[str]]  # By digest, from receipts that were given before a restore.
OF_THE_MOMENT = {"wrong_clock", "revoked_key", "retired_key"}  # A second arrival may no longer show these.


@dataclass(frozen=True)
class LaptopClock:
    """As the parcel that brought the records shows it."""

    reads: datetime | None = None
    is_wrong: bool = False


def take(office: Office, sent: Sequence[Envelope], clock: LaptopClock, earlier: EarlierFlags) -> list[Answer]:
    """An answer for each envelope. No receipt is given before its record is on disk."""
    with office.database.reading() as db:
        enrolled = set(db.scalars(sa.select(verifier_keys.c.key_id)))
    outcomes = [_examined(envelope, enrolled) for envelope in sent]
    sound = {each.digest: each for each in outcomes if isinstance(each, Examined)}
    receipts: dict[str, bytes] = {}
    if sound:
        with office.database.writing() as db:
            stored = sa.select(envelopes.c.digest, envelopes.c.receipt).where(envelopes.c.digest.in_(sound))
            receipts = {row.digest: row.receipt for row in db.execute(stored)}
            if new := [each for digest, each in sound.items() if digest not in receipts]:
                receipts |= _store(office, db, new, clock, earlier)
    return [receipts[each.digest] if isinstance(each, Examined) else each for each in outcomes]


def _examined(envelope: Envelope, enrolled: set[str]) -> Examined | FieldtoolError:
    if envelope.key_id not in enrolled:
        return keyring.NotAllowed(_("the signer's key is not enrolled"))
    try:
        examined = examine(envelope)
    except (BadSignature, InputError) as error:
        return error
    return examined if keys.key_id(examined.record.public_key) == envelope.key_id else BadSignature()


def _store(
    office: Office, db: sa.Connection, new: list[Examined], clock: LaptopClock, earlier: EarlierFlags
) -> dict[str, bytes]:
    rows = [each.columns() for each in new]
    judge, received_at = _Judge(db, rows, clock), now().replace(microsecond=0)
    files: list[dict[str, Any]] = []
    for each, row in zip(new, rows, strict=True):
        flags = judge.flags(each, row, earlier.get(each.digest, ()))
        receipt = messages.Receipt(
            record=each.record.id,
            payload_sha256=each.digest,
            received_at=received_at,
            status="flagged" if flags else "accepted",
            flags=flags,
        )
        row.update(received_at=received_at, status=receipt.status, flags=flags)
        signed = receipt.signed(office.key).to_bytes()
        files.append({"digest": each.digest, "record": each.envelope.to_bytes(), "receipt": signed})
    db.execute(records.insert(), rows)
    db.execute(envelopes.insert(), files)
    held = {row["digest"] for row in rows if row["flags"]}
    standing.count_as_good(
        db, [each for each in new if each.digest not in held], [each for each in new if each.digest in held]
    )
    return {file["digest"]: file["receipt"] for file in files}


class _Judge:
    """Made under the write lock, so that a revocation or a twin record cannot slip past."""

    def __init__(self, db: sa.Connection, rows: list[dict[str, Any]], clock: LaptopClock) -> None:
        def among(column: sa.Column[Any]) -> set[Any]:
            return set(db.scalars(sa.select(column).where(column.in_({row[column.name] for row in rows}))))

        self._db, self._clock = db, clock
        known = db.execute(sa.select(*verifier_keys.c["key_id", "state", "succeeds"])).all()
        self._states = {key.key_id: key.state for key in known}
        named = {name for row in rows for name in (row["id"], row["supersedes"]) if name}
        self._signers = lineage.Signers(db, named, keyring.owners(known))
        self._cores = set(db.scalars(sa.select(cores.c.sha256)))
        self._ids, self._numbers = among(records.c.id), among(records.c.number)
        originals = records.select().where(records.c.id.in_({row["supersedes"] for row in rows} - {None}))
        self._doubted_dates = {
            (row.id, row.verified_on)
            for row in db.execute(originals)
            if "wrong_clock" in row.flags and row.status not in lineage.COUNTED
        }

    def flags(self, examined: Examined, row: dict[str, Any], earlier: Sequence[str]) -> list[str]:
        state = self._states[row["key_id"]]
        if not row["simulated"]:
            self._signers.add(row["id"], row["supersedes"], row["key_id"])
        holds = {
            "does_not_recompute": examined.discrepancy is not None,
            "unknown_core": row["core"] not in self._cores,
            "revoked_key": state in keyring.DISTRUSTED,
            "retired_key": state == "retired" and not self._is_vouched_for(row),
            "wrong_clock": self._clock.is_wrong
            or examined.is_misdated(self._clock.reads)
            or (row["supersedes"], row["verified_on"]) in self._doubted_dates,  # A correction keeps the date.
            "duplicate": row["id"] in self._ids or row["number"] in self._numbers,
            "another_signer": self._signers.differ(row["id"], row["key_id"]),
        }
        holds |= dict.fromkeys(OF_THE_MOMENT.intersection(earlier), True)
        if holds["wrong_clock"]:
            self._doubted_dates.add((row["id"], row["verified_on"]))
        self._ids.add(row["id"])
        self._numbers.add(row["number"])
        return [flag for flag, held in holds.items() if held]

    def _is_vouched_for(self, row: dict[str, Any]) -> bool:
        return bool(
            self._db.execute(vouched.select().filter_by(key_id=row["key_id"], digest=row["digest"])).first()
        )
