"""What every request passes first: the size limit, decompression, the language and the safety headers."""

from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fieldtool.errors import InputError
from fieldtool.language import LANGUAGES, speaking
from sync.parcels import LARGEST_BODY, TooLarge, decompressed

SAFETY_HEADERS = {
    "content-security-policy": (
        "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; "
        "frame-ancestors 'none'; base-uri 'none'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "private, no-cache",
}


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(SAFETY_HEADERS)
            await send(message)

        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request = Request(scope, receive)
        with speaking(_language(request)):
            try:
                body = await _body(request)
            except ClientDisconnect:
                return
            except InputError as error:
                status = 413 if isinstance(error, TooLarge) else 400
                await JSONResponse({"detail": str(error)}, status)(scope, receive, send_safely)
            else:
                await self._app(scope, _replaying(body, receive), send_safely)


async def _body(request: Request) -> bytes:
    """A declared size is refused before a byte is read, and an undeclared one as soon as it is passed."""
    if int(request.headers.get("content-length", 0)) > LARGEST_BODY:
        raise TooLarge(LARGEST_BODY)
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_BODY:
            raise TooLarge(LARGEST_BODY)
    is_compressed = request.headers.get("content-encoding", "").lower() == "gzip"
    return decompressed(bytes(body), LARGEST_BODY) if is_compressed else bytes(body)


def _replaying(body: bytes, receive: Receive) -> Receive:
    pending: list[Message] = [{"type": "http.request", "body": body}]

    async def replay() -> Message:
        return pending.pop() if pending else await receive()

    return replay


def _language(request: Request) -> str:
    accepted = (each.strip()[:2].lower() for each in request.headers.get("accept-language", "").split(","))
    wishes = (request.query_params.get("lang"), request.cookies.get("lang"), *accepted)
    return next((each for each in wishes if each and each in LANGUAGES), "en")
