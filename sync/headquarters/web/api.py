"""The routes that laptops call. Each request is signed, so none needs a login."""

from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.importing.text import decode
from fieldtool.language import _
from sync import messages
from sync.envelope import Envelope, Packed
from sync.headquarters import intake, replies
from sync.headquarters.web.visit import TheOffice
from sync.parcels import LARGEST_BODY, Parcel, compressed, parsed

router = APIRouter()
ENVELOPE = {"title": "DSSE envelope", "type": "object", "required": ["payloadType", "payload", "signatures"]}
PARCEL = {"$ref": "#/components/schemas/Parcel"}
ANSWERS: dict[int | str, dict[str, Any]] = {
    200: {"model": Packed, "description": "A reply signed by headquarters"},
    401: {"description": "The sender is not known; it may try again with its credentials"},
    403: {"description": "A signature fails, the signer is not enrolled, or the code is wrong"},
    413: {"description": f"The body is over {LARGEST_BODY} bytes, before or after gzip"},
    422: {"description": "The body is not what this route takes"},
}


async def _content(request: Request) -> bytes:
    return await request.body()


Content = Annotated[bytes, Depends(_content)]


def _taking(schema: dict[str, Any]) -> dict[str, Any]:
    body = {"required": True, "content": {"application/json": {"schema": schema}}}
    return {"responses": ANSWERS, "openapi_extra": {"requestBody": body}}


@router.get("/healthz", responses={503: {"description": "The database is out of reach"}})
def health(office: TheOffice) -> dict[str, str]:
    with office.database.reading() as db:
        db.exec_driver_sql("SELECT 1")
    return {"status": "ok"}


@router.post("/api/v1/enrolments", **_taking(PARCEL))
def enrol(office: TheOffice, request: Request, content: Content) -> Response:
    """Register a key by a one-time code. The reply carries its admission."""
    parcel = from_file(Parcel, parsed(content))
    if not (parcel.credentials and parcel.credentials.enrolment):
        raise InputError(f"credentials.enrolment: {_('missing')}")
    return _replying(request, replies.answer_link(office, parcel))


@router.post("/api/v1/records", **_taking({"oneOf": [ENVELOPE, PARCEL]}))
def take_records(office: TheOffice, request: Request, content: Content) -> Response:
    """Take one record.json and give its receipt.json, or take a parcel of records and give a reply."""
    fields = {}
    with suppress(InputError):
        fields = parsed(content)
    if "nonce" in fields:
        return _replying(request, replies.answer_link(office, from_file(Parcel, fields)))
    text = decode(content)  # A file may have been saved again. A parcel's signed texts must not be tidied.
    (answer,) = intake.take(office, [Envelope.parse(text, messages.RECORD)], intake.LaptopClock(), {})
    if not isinstance(answer, bytes):
        raise answer
    return Response(answer, media_type="application/json")


@router.post("/api/v1/sync", **_taking(PARCEL))
def catch_up(office: TheOffice, request: Request, content: Content) -> Response:
    """Compare holdings and give the next page of updates, to a sender who shows a pass."""
    parcel = from_file(Parcel, parsed(content))
    if not parcel.query:
        raise InputError(f"query: {_('missing')}")
    return _replying(request, replies.answer_link(office, parcel))


def _replying(request: Request, reply: Packed) -> Response:
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(
            compressed(reply), headers={"content-encoding": "gzip"}, media_type="application/json"
        )
    return Response(reply.model_dump_json(), media_type="application/json")
