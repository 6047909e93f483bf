"""Headquarters' half of an exchange, whatever carried the parcel."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

import sqlalchemy as sa

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.language import _
from sync import bundle, keys, messages
from sync.envelope import BadSignature, Envelope, Packed
from sync.headquarters import audit, feed, intake, keyring
from sync.headquarters.database import Row, now, storable
from sync.headquarters.office import Office
from sync.headquarters.tables import records
from sync.messages import Enrolment, Pass
from sync.pairing import CLOCK_TOLERANCE
from sync.parcels import SHORT_DIGEST, Parcel, Query, Refusal, Reply, compressed, holdings_digest

RECORDS_AT_ONCE = 64  # In one transaction, so that other writers get their turn.
UPDATES_AT_ONCE = 200  # In one reply over a link; about 15 kB.


class Stranger(FieldtoolError):
    """The sender is not known. It may try again with its credentials."""

    def __init__(self) -> None:
        super().__init__(_("the signer's key is not enrolled"))


def answer_link(office: Office, parcel: Parcel) -> Packed:
    """Records and credentials are signed one by one. Reading takes the sender's pass."""
    is_sender = (
        parcel.reading_pass and keys.key_id(Pass.opened(parcel.reading_pass).public_key) == parcel.key_id
    )
    if parcel.query and not is_sender:
        raise Stranger
    ahead = parcel.clock - now()
    sender, content = _introduce(office, parcel)
    if is_sender:
        with office.database.writing() as db:
            keyring.note_contact(db, sender.key_id, ahead)
    clock = intake.LaptopClock(parcel.clock, abs(ahead) > CLOCK_TOLERANCE)
    return Packed.of(_reply(office, parcel, sender, content, clock, UPDATES_AT_ONCE).signed(office.key))


def answer_bundle(office: Office, actor: str, content: bytes) -> tuple[str, bytes, Reply]:
    """Gives the reply's file name and content. The administrator who carries it stands in for a pass."""
    parcel = bundle.read_parcel(content)
    try:
        sender, introduced = _introduce(office, parcel)
    except keyring.NotAllowed as refusal:
        # A wrong code goes with every bundle, and must not hold up a laptop that is known without it.
        papers = parcel.credentials and parcel.credentials.model_copy(update={"enrolment": None})
        try:
            sender, introduced = _introduce(office, parcel.model_copy(update={"credentials": papers}))
        except Stranger:
            raise refusal from None
    # A stick travels for an unknown time, so only a clock that is ahead, or has gone back, shows.
    went_back = parcel.heard_at - parcel.clock if parcel.heard_at else timedelta(0)
    clock = intake.LaptopClock(parcel.clock, max(parcel.clock - now(), went_back) > CLOCK_TOLERANCE)
    reply = _reply(office, parcel, sender, introduced, clock, None)
    with office.database.writing() as db:
        keyring.note_contact(db, sender.key_id, None)
        audit.log(db, actor, "bundle", sender.name, f"{len(reply.receipts)}/{len(parcel.records)}")
    return (
        bundle.file_name(parcel.key_id, bundle.INCOMING),
        compressed(Packed.of(reply.signed(office.key))),
        reply,
    )


def _introduce(office: Office, parcel: Parcel) -> tuple[Row, dict[str, Any]]:
    content = {}
    if credentials := parcel.credentials:
        with office.database.writing() as db:
            keyring.learn(db, credentials, office.public_key)
            if credentials.enrolment:
                admission = keyring.enrol(db, Enrolment.opened(credentials.enrolment))
                content["admission"] = Packed.of(admission.signed(office.key))
                keyring.learn(db, credentials, office.public_key)  # The key may since have been replaced.
    with office.database.reading() as db:
        if sender := keyring.find(db, parcel.key_id):
            return sender, content
    raise Stranger


def _reply(
    office: Office,
    parcel: Parcel,
    sender: Row,
    content: dict[str, Any],
    clock: intake.LaptopClock,
    most: int | None,
) -> Reply:
    receipts, refusals, earlier = [], [], _earlier_flags(office, parcel)
    for start in range(0, len(parcel.records), RECORDS_AT_ONCE):
        sent = [each.unpack(messages.RECORD) for each in parcel.records[start : start + RECORDS_AT_ONCE]]
        for envelope, answer in zip(sent, intake.take(office, sent, clock, earlier), strict=True):
            if isinstance(answer, bytes):
                receipts.append(Packed.of(Envelope.parse(answer, messages.RECEIPT)))
            else:
                refusals.append(Refusal(payload_sha256=messages.digest(envelope), cause=str(answer)))
    at = now()  # Before the holdings are read: whatever was signed for by then is among them.
    if parcel.query and sender.state == "active":
        with office.database.reading() as db:
            content |= feed.read(db, parcel.query.cursor, most)._asdict()
            content["holdings"] = _holdings(db, parcel.query)
    return Reply(
        public_key=office.public_key,
        nonce=parcel.nonce,
        key_id=parcel.key_id,
        at=at,
        revoked=sender.state != "active",
        receipts=receipts,
        refusals=refusals,
        **content,
    )


def _earlier_flags(office: Office, parcel: Parcel) -> dict[str, list[str]]:
    """By digest. Receipts of another headquarters are passed over."""
    flags = {}
    for packed in parcel.receipts:
        with suppress(BadSignature, InputError):
            receipt = messages.Receipt.opened(packed, office.public_key)
            flags[receipt.payload_sha256] = receipt.flags
    return flags


def _holdings(db: sa.Connection, query: Query) -> list[str] | None:
    held = db.scalars(
        sa.select(records.c.digest).where(records.c.key_id.in_([*map(storable, query.keys)]))
    ).all()
    return None if holdings_digest(held) == query.holdings else [digest[:SHORT_DIGEST] for digest in held]
