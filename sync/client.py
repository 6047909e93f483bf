"""The laptop's side of the exchange with headquarters."""

from dataclasses import dataclass, field

import httpx
from pydantic import BaseModel, ValidationError

from fieldtool import language
from fieldtool.errors import FieldtoolError, InputError
from fieldtool.fields.validation import shortened
from fieldtool.language import _
from storage import Store
from sync import keys, messages
from sync.envelope import Envelope
from sync.identity import require_identity

TIMEOUT = httpx.Timeout(30, connect=10)
LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Unreachable(FieldtoolError):
    """Normal in the field, and nothing is lost by it."""


class Refused(FieldtoolError):
    pass


class Headquarters(BaseModel):
    url: str
    public_key: str  # Pinned at enrolment; only receipts that it signed count.


@dataclass
class SyncReport:
    delivered: int = 0
    flagged: int = 0
    refusals: list[str] = field(default_factory=list)
    offline: str | None = None
    waiting: int = 0

    def lines(self) -> list[str]:
        summary = _(
            "Delivered: {delivered}. In the outbox: {waiting}.",
            delivered=self.delivered,
            waiting=self.waiting,
        )
        flagged = (
            [_("Flagged by headquarters for review: {count}.", count=self.flagged)] if self.flagged else []
        )
        return [*filter(None, [self.offline]), *self.refusals, summary, *flagged]


def headquarters_of(store: Store) -> Headquarters | None:
    stored = store.settings.get("headquarters")
    return Headquarters.model_validate(stored) if stored else None


def enrol(store: Store, url: str, code: str, passphrase: str) -> Headquarters:
    identity, url = require_identity(store), _checked_url(url)
    request = messages.Enrolment(code=code, verifier=identity.verifier, public_key=identity.key.public)
    envelope = Envelope.sign(messages.ENROLMENT, messages.payload_of(request), identity.key.open(passphrase))
    with _client(url) as client:
        reply = _post(client, "/api/v1/enrolments", envelope.to_bytes())
    try:
        headquarters = Headquarters(url=url, public_key=reply.json()["public_key"])
        keys.public_key(headquarters.public_key)
    except (ValueError, KeyError, TypeError):
        raise Unreachable(_("{url} did not answer as headquarters would", url=url)) from None
    store.settings.put("headquarters", headquarters.model_dump())
    return headquarters


def send_outbox(store: Store) -> SyncReport:
    """A record leaves the outbox only on a receipt for its very bytes. A refusal holds up no other."""
    headquarters = headquarters_of(store)
    if headquarters is None:
        raise FieldtoolError(
            _("This laptop is not enrolled; ask headquarters for a code, then run fieldtool enrol")
        )
    report = SyncReport()
    with _client(headquarters.url) as client:
        for record_id in store.records.waiting():
            envelope = store.records.envelope(record_id)
            try:
                answer = _post(client, "/api/v1/records", envelope).content
                receipt = _checked_receipt(answer, envelope, headquarters)
            except Unreachable as error:
                report.offline = str(error)
                break
            except Refused as error:
                store.records.refuse(record_id, str(error))
                report.refusals.append(f"{store.verifications.find(record_id).protocol}: {error}")
            else:
                store.records.deliver(record_id, receipt.status, answer)
                report.delivered += 1
                report.flagged += receipt.status == "flagged"
    report.waiting = len(store.records.waiting())
    return report


def _checked_receipt(answer: bytes, sent: bytes, headquarters: Headquarters) -> messages.Receipt:
    try:
        envelope = Envelope.parse(answer, messages.RECEIPT)
        envelope.verify(headquarters.public_key)
        receipt = messages.Receipt.model_validate_json(envelope.payload)
        if receipt.payload_sha256 == messages.digest(Envelope.parse(sent, messages.RECORD)):
            return receipt
    except (FieldtoolError, ValidationError):
        pass
    raise Unreachable(
        _("The answer from {url} is not a receipt signed by headquarters", url=headquarters.url)
    )


def _checked_url(url: str) -> str:
    try:
        parsed = httpx.URL(url.strip())
    except httpx.InvalidURL:
        parsed = httpx.URL()
    if not parsed.host or not (
        parsed.scheme == "https" or (parsed.scheme == "http" and parsed.host in LOOPBACK)
    ):
        text = _(
            "Address: “{url}” is not allowed; give https://…, or http://… on this machine", url=shortened(url)
        )
        raise InputError(text, "url")
    return str(parsed).rstrip("/")


def _client(url: str) -> httpx.Client:
    headers = {"content-type": "application/json", "accept-language": language.current()}
    # A proxy set for the outside world cannot reach this machine's loopback.
    return httpx.Client(
        base_url=url, timeout=TIMEOUT, headers=headers, trust_env=httpx.URL(url).host not in LOOPBACK
    )


def _post(client: httpx.Client, path: str, content: bytes) -> httpx.Response:
    try:
        reply = client.post(path, content=content)
    except httpx.HTTPError as error:
        raise Unreachable(
            _("Headquarters is out of reach ({cause}). Nothing is lost.", cause=error)
        ) from None
    if reply.is_success:
        return reply
    try:
        cause = reply.json()["detail"] if reply.is_client_error else None
    except (ValueError, KeyError, TypeError):
        cause = None
    if cause:
        raise Refused(_("Headquarters refused: {cause}", cause=shortened(cause, 300)))
    raise Unreachable(
        _("Headquarters is out of reach ({cause}). Nothing is lost.", cause=f"HTTP {reply.status_code}")
    )
