"""What laptops and headquarters sign for each other."""

import hashlib
import json
from typing import Literal

from pydantic import AwareDatetime

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.language import _
from fieldtool.procedures.particulars import Verifier
from fieldtool.procedures.record import Record
from fieldtool.procedures.result import Computed
from sync.envelope import BadSignature, Envelope

RECORD = "application/vnd.fieldtool.record+json"
RECEIPT = "application/vnd.fieldtool.receipt+json"
ENROLMENT = "application/vnd.fieldtool.enrolment+json"


class Receipt(Computed):
    format: Literal[1] = 1
    record: str
    payload_sha256: str
    received_at: AwareDatetime
    status: Literal["accepted", "flagged"]
    flags: list[str] = []


class Enrolment(Computed):
    """Signed with the key that it enrols, which proves that the sender holds it."""

    code: str
    verifier: Verifier
    public_key: str


def payload_of(message: Computed) -> bytes:
    return message.model_dump_json(exclude_none=True).encode()


def digest(envelope: Envelope) -> str:
    return hashlib.sha256(envelope.payload).hexdigest()


def self_signed_content(envelope: Envelope) -> dict[str, object]:
    """The payload, once the key that it names is shown to have signed it. Whose key that is remains open."""
    try:
        content = json.loads(envelope.payload)
        public = str(content["public_key"])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise BadSignature from None
    envelope.verify(public)
    return dict(content)


def open_record(envelope: Envelope) -> Record:
    content = self_signed_content(envelope)
    if content.get("format") != 1:
        raise InputError(_("The record was written by a newer release of fieldtool; install that"))
    return from_file(Record, content)
