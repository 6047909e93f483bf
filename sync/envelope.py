"""DSSE envelopes (Dead Simple Signing Envelope, version 1) with one Ed25519 signature."""

import json
from dataclasses import dataclass
from typing import Self

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from pydantic import BaseModel
from pydantic_core import to_json

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.language import _
from sync import keys


class BadSignature(FieldtoolError):
    def __init__(self) -> None:
        super().__init__(_("The signature does not match: the content was changed after signing"))


@dataclass(frozen=True)
class Envelope:
    payload_type: str
    payload: bytes  # Kept as signed, and never serialised again.
    key_id: str
    signature: bytes

    @classmethod
    def sign(cls, payload_type: str, payload: bytes, key: Ed25519PrivateKey) -> Self:
        signature = key.sign(_signed_bytes(payload_type, payload))
        return cls(payload_type, payload, keys.key_id(keys.public_text(key)), signature)

    @classmethod
    def parse(cls, content: bytes | str, payload_type: str) -> Self:
        try:
            fields = json.loads(content)
            (signature,) = fields["signatures"]
            if fields["payloadType"] == payload_type:
                payload = keys.decode(fields["payload"])
                return cls(payload_type, payload, str(signature["keyid"]), keys.decode(signature["sig"]))
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            pass
        raise InputError(_("This is not a signed envelope of type {type}", type=payload_type))

    def verify(self, public: str) -> None:
        try:
            keys.public_key(public).verify(self.signature, _signed_bytes(self.payload_type, self.payload))
        except (InvalidSignature, ValueError):
            raise BadSignature from None

    def to_bytes(self) -> bytes:
        fields = {
            "payloadType": self.payload_type,
            "payload": keys.encode(self.payload),
            "signatures": [{"keyid": self.key_id, "sig": keys.encode(self.signature)}],
        }
        return to_json(fields, indent=1) + b"\n"


class Packed(BaseModel):
    """An envelope within a parcel. Its payload is text, since base64 compresses badly."""

    payload: str
    keyid: str
    sig: str

    @classmethod
    def of(cls, envelope: Envelope) -> Self:
        text = envelope.payload.decode(errors="replace")  # Damaged bytes then fail the signature.
        return cls(payload=text, keyid=envelope.key_id, sig=keys.encode(envelope.signature))

    def unpack(self, payload_type: str) -> Envelope:
        try:
            signature = keys.decode(self.sig)
        except ValueError:
            signature = b""
        return Envelope(payload_type, self.payload.encode(), self.keyid, signature)


def _signed_bytes(payload_type: str, payload: bytes) -> bytes:
    """DSSE's pre-authentication encoding."""
    kind = payload_type.encode()
    return b"DSSEv1 %d %b %d %b" % (len(kind), kind, len(payload), payload)
