"""The laptop's half of an exchange, whatever carries it: packing a parcel, and taking in the reply."""

import secrets
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from fieldtool.errors import InputError, shortened
from fieldtool.language import _
from storage import Store
from storage.database import now
from sync import identity, keys, messages, pairing
from sync.envelope import Envelope, Packed
from sync.link import Refused
from sync.parcels import SHORT_DIGEST, Colleague, Credentials, Parcel, Query, Reply, Update, holdings_digest


@dataclass
class SyncReport:
    delivered: int = 0
    waiting: int = 0
    updates: int = 0
    lost: int = 0  # Records that headquarters had signed for, and no longer holds.
    flagged: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    offline: str | None = None
    revoked: bool = False
    clock_ahead: timedelta | None = None  # Given only if the clock is wrong.

    def lines(self) -> list[str]:
        lines = [
            self.offline,
            _("Delivered: {delivered}. In the outbox: {waiting}.", **vars(self)),
            self.updates and _("Updates received: {updates}.", updates=self.updates),
            self.lost and _("Headquarters had lost records and gets them again: {count}.", count=self.lost),
            self.revoked and _("Your key is revoked or replaced. Make a new one, and enrol with a new code."),
            self.clock_ahead and _clock_in_words(self.clock_ahead),
            *_first_few(self.refusals),
            *_first_few(self.flagged),
        ]
        return [line for line in lines if isinstance(line, str)]

    @property
    def needs_attention(self) -> bool:
        return bool(self.refusals or self.flagged or self.revoked or self.clock_ahead)


def parcel(store: Store, **content: Any) -> Parcel:
    headquarters = pairing.headquarters_of(store)
    return Parcel(
        nonce=secrets.token_hex(8),
        key_id=identity.require_identity(store).key_id,
        clock=now(),
        heard_at=headquarters.heard_at if headquarters else None,
        receipts=_earlier_receipts(store, content.get("records", ())),
        **content,
    )


def _earlier_receipts(store: Store, records: Iterable[Packed]) -> list[Packed]:
    digests = {messages.digest(each.unpack(messages.RECORD)) for each in records}
    receipts = []
    for content in store.records.flagged_receipts_of_outbox():
        with suppress(InputError):  # One that the disk has damaged must not hold up the records.
            receipts.append(Packed.of(Envelope.parse(content, messages.RECEIPT)))
    return [each for each in receipts if any(digest in each.payload for digest in digests)]


def credentials(store: Store, enrolment: Packed | None = None) -> Credentials:
    headquarters = pairing.headquarters_of(store)
    return Credentials(
        admissions=headquarters.admissions if headquarters else [],
        successions=identity.require_identity(store).successions,
        enrolment=enrolment,
    )


def query(store: Store, enclosed: Iterable[Packed] = ()) -> Query:
    """`enclosed` are the records that travel with it."""
    headquarters = pairing.headquarters_of(store)
    digests = {
        *store.records.delivered(),
        *(messages.digest(each.unpack(messages.RECORD)) for each in enclosed),
    }
    return Query(
        keys=[keys.key_id(public) for public in identity.require_identity(store).public_keys()],
        holdings=holdings_digest(digests),
        cursor=headquarters.cursor if headquarters else "",
    )


def packed_records(store: Store, record_ids: Iterable[str], report: SyncReport) -> dict[str, Packed]:
    """By id. One that the disk has damaged is reported, and holds up no other."""
    packed = {}
    for record_id in record_ids:
        try:
            packed[record_id] = Packed.of(Envelope.parse(store.records.envelope(record_id), messages.RECORD))
        except InputError as error:
            refuse(store, record_id, str(error), report)
    return packed


def refuse(store: Store, record_id: str, cause: str, report: SyncReport) -> None:
    store.records.refuse(record_id, cause)
    report.refusals.append(f"{store.verifications.find(record_id).protocol}: {cause}")


def take_reply(store: Store, reply: Reply, report: SyncReport) -> None:
    """All of it or none. The caller has checked the reply's signature against the pinned key."""
    with store.database.writing():
        for packed in reply.receipts:
            _take_receipt(store, reply, packed.unpack(messages.RECEIPT), report)
        for refusal in reply.refusals:
            if record_id := store.records.with_digest(refusal.payload_sha256):
                refuse(store, record_id, str(Refused(refusal.cause)), report)
        if reply.holdings is not None:
            # A stick's reply may be weeks old, and says nothing of what was delivered since.
            held, delivered = set(reply.holdings), store.records.delivered(by=reply.at)
            lost = [record for digest, record in delivered.items() if digest[:SHORT_DIGEST] not in held]
            store.records.send_again(lost)
            report.lost += len(lost)
        _take_updates(store, reply.updates)
        if reply.revoked and reply.key_id == (own := identity.require_identity(store)).key_id:
            identity.remember(
                store, [Colleague(public_key=own.key.public, name=own.verifier.name, revoked=True)]
            )
        pairing.note(store, heard_at=reply.at, **({} if reply.cursor is None else {"cursor": reply.cursor}))
    report.updates += len(reply.updates)
    report.revoked = reply.revoked


def _take_receipt(store: Store, reply: Reply, envelope: Envelope, report: SyncReport) -> None:
    """A record leaves the outbox only on headquarters' signature over its very bytes."""
    receipt = messages.Receipt.opened(envelope, reply.public_key)
    record_id = store.records.with_digest(receipt.payload_sha256)
    if record_id and store.records.deliver(record_id, receipt.status, envelope.to_bytes(), reply.at):
        report.delivered += 1
        if receipt.status == "flagged":
            number, causes = (
                store.verifications.find(record_id).protocol,
                messages.flags_in_words(receipt.flags),
            )
            report.flagged.append(_("{number} is held for review: {causes}.", number=number, causes=causes))


def _take_updates(store: Store, updates: list[Update]) -> None:
    cards = [update.card for update in updates if update.card]
    store.records.history.add(cards)
    store.records.history.withdraw(update.replaced for update in updates if update.replaced)
    store.records.note_accepted([card.id for card in cards])
    for update in updates:
        if update.listing and update.as_of:
            store.catalogue.learn(update.listing, update.as_of)
    if colleagues := [update.colleague for update in updates if update.colleague]:
        identity.remember(store, colleagues)


def _clock_in_words(ahead: timedelta) -> str:
    right = now() - ahead
    return _("This laptop's clock is wrong; by headquarters it is {time}.", time=f"{right:%d.%m.%Y %H:%M}")


def _first_few(lines: list[str], most: int = 5) -> list[str]:
    rest = [_("… and {count} more.", count=len(lines) - most)] if len(lines) > most else []
    return [shortened(line, 400) for line in lines[:most]] + rest
