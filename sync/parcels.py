"""One exchange, the same over HTTP and on a USB stick: a laptop's parcel, and headquarters' signed reply."""

import gzip
import hashlib
import json
import zlib
from collections.abc import Iterable
from typing import Any

from pydantic import AwareDatetime, ValidationError, ValidatorFunctionWrapHandler, field_validator

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.procedures.card import Card, Listing
from fieldtool.procedures.record import Versioned
from fieldtool.procedures.result import Computed
from sync.envelope import Packed
from sync.messages import Message

LARGEST_BODY = 8 * 2**20  # Of a request, before and after decompression.
LARGEST_BUNDLE = 256 * 2**20  # After decompression.
SHORT_DIGEST = 16  # Hexadecimal digits that tell one laptop's records apart.


class TooLarge(InputError):
    def __init__(self, limit: int) -> None:
        super().__init__(_("the content is larger than {size} MB", size=limit // 2**20))


class Credentials(Computed):
    """What a headquarters that does not know the sender's key needs in order to learn it."""

    admissions: list[Packed] = []
    successions: list[Packed] = []
    enrolment: Packed | None = None


class Query(Computed):
    keys: list[str]  # The ids of all the keys that the laptop has had.
    holdings: str  # holdings_digest of the records that headquarters should hold from them.
    cursor: str  # Where the last reply's updates ended.


class Parcel(Versioned):
    nonce: str
    key_id: str
    clock: AwareDatetime
    heard_at: AwareDatetime | None = None  # Headquarters' time in the last reply.
    credentials: Credentials | None = None
    records: list[Packed] = []
    receipts: list[Packed] = []  # Of those among them that headquarters had flagged, and then lost.
    query: Query | None = None
    reading_pass: Packed | None = None


class Refusal(Computed):
    payload_sha256: str
    cause: str


class Colleague(Computed):
    public_key: str
    name: str
    revoked: bool


class Update(Computed):
    """One item of headquarters' feed. A laptop passes over kinds that it does not know."""

    card: Card | None = None
    listing: Listing | None = None
    as_of: AwareDatetime | None = None
    colleague: Colleague | None = None
    replaced: str | None = None  # The id of a result that no longer counts.

    @field_validator("card", mode="wrap")
    @classmethod
    def _pass_over_a_new_kind(cls, given: Any, read: ValidatorFunctionWrapHandler) -> Any:
        """Headquarters is upgraded first, and one such card must not stop an older laptop's sync."""
        try:
            return read(given)
        except ValidationError:
            return None


class Reply(Message):
    TYPE = "application/vnd.fieldtool.reply+json"
    public_key: str
    nonce: str
    key_id: str
    at: AwareDatetime
    revoked: bool = False
    admission: Packed | None = None
    receipts: list[Packed] = []
    refusals: list[Refusal] = []
    holdings: list[str] | None = None  # Short digests, given only if the query's digest was not the same.
    updates: list[Update] = []
    cursor: str | None = None
    more: bool = False


def holdings_digest(digests: Iterable[str]) -> str:
    return hashlib.sha256("".join(sorted(digests)).encode()).hexdigest()


def compressed(message: Computed | Packed) -> bytes:
    return gzip.compress(message.model_dump_json(exclude_none=True).encode(), mtime=0)


def decompressed(content: bytes, limit: int) -> bytes:
    """Stops at the limit, so that a small file cannot fill the memory."""
    inflater = zlib.decompressobj(zlib.MAX_WBITS | 16)
    try:
        plain = inflater.decompress(content, limit + 1)
    except zlib.error:
        plain = b""
    if len(plain) > limit:
        raise TooLarge(limit)
    if not inflater.eof:
        raise InputError(_("the content is damaged or cut short"))
    return plain


def parsed(content: bytes) -> dict[str, Any]:
    try:
        fields = json.loads(content)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise InputError(_("the content is damaged or cut short"))
    return fields
