"""What laptops and headquarters sign for each other."""

import hashlib
from typing import ClassVar, Literal, Self

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from pydantic import AwareDatetime
from pydantic_core import from_json

from fieldtool.fields import from_file
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import Verifier
from fieldtool.procedures.record import Record, Versioned
from fieldtool.procedures.result import Computed
from sync.envelope import BadSignature, Envelope, Packed

RECORD = "application/vnd.fieldtool.record+json"
RECEIPT = "application/vnd.fieldtool.receipt+json"
FLAG_NAMES = {
    "does_not_recompute": N_("the result does not recompute"),
    "unknown_core": N_("unknown calculation core"),
    "revoked_key": N_("signed with a revoked key"),
    "retired_key": N_("signed with a key after its replacement"),
    "wrong_clock": N_("the laptop's clock was wrong"),
    "duplicate": N_("another record has the same number or id"),
    "another_signer": N_("a record and its correction have different signers"),
}


class Message(Versioned):
    """Each kind has a payload type of its own, so that a signature on one never passes for another."""

    TYPE: ClassVar[str]

    def signed(self, key: Ed25519PrivateKey) -> Envelope:
        return Envelope.sign(self.TYPE, payload_of(self), key)

    @classmethod
    def opened(cls, sealed: Envelope | Packed, public: str | None = None) -> Self:
        """Signed by `public`, or else by the key that the message itself names."""
        envelope = sealed.unpack(cls.TYPE) if isinstance(sealed, Packed) else sealed
        if public is None:
            return from_file(cls, self_signed_content(envelope))
        envelope.verify(public)
        return from_file(cls, from_json(envelope.payload))


class Receipt(Message):
    TYPE = RECEIPT
    record: str
    payload_sha256: str
    received_at: AwareDatetime
    status: Literal["accepted", "flagged"]
    flags: list[str] = []


class Enrolment(Message):
    """Signed with the key that it enrols, which proves that the sender holds it."""

    TYPE = "application/vnd.fieldtool.enrolment+json"
    code: str
    verifier: Verifier
    public_key: str


class Admission(Message):
    """Headquarters' word that a key is enrolled. A headquarters restored from an older backup honours it."""

    TYPE = "application/vnd.fieldtool.admission+json"
    admitted_key: str
    verifier: Verifier
    enrolled_at: AwareDatetime


class Pass(Message):
    """A standing request to read the catalogue, signed once so that sync needs no passphrase."""

    TYPE = "application/vnd.fieldtool.pass+json"
    public_key: str


class Consent(Message):
    """A new key's agreement to succeed an old one."""

    TYPE = "application/vnd.fieldtool.consent+json"
    public_key: str
    succeeds: str


class Succession(Message):
    """An old key's last word: which key follows it, and everything that it has signed."""

    TYPE = "application/vnd.fieldtool.succession+json"
    public_key: str
    consent: Packed
    records: list[str]


def payload_of(message: Computed) -> bytes:
    return message.model_dump_json(exclude_none=True).encode()


def digest(envelope: Envelope) -> str:
    return hashlib.sha256(envelope.payload).hexdigest()


def flags_in_words(flags: list[str]) -> str:
    return "; ".join(_(FLAG_NAMES.get(flag, flag)) for flag in flags)


def self_signed_content(envelope: Envelope) -> dict[str, object]:
    """The payload, once the key that it names is shown to have signed it. Whose key that is remains open."""
    try:
        content = from_json(envelope.payload)
        public = str(content["public_key"])
    except (ValueError, KeyError, TypeError):
        raise BadSignature from None
    envelope.verify(public)
    return dict(content)


def open_record(envelope: Envelope) -> Record:
    return from_file(Record, self_signed_content(envelope))


def read_record(content: bytes) -> Record:
    return open_record(Envelope.parse(content, RECORD))
