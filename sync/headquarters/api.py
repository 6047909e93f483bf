"""The HTTP routes."""

from collections.abc import Callable
from typing import TypeVar

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool

from fieldtool import __version__
from fieldtool.errors import InputError
from fieldtool.language import speaking
from sync.envelope import BadSignature
from sync.headquarters.office import NotEnrolled, Office

LARGEST_BODY = 8 * 2**20
T = TypeVar("T")


def create_app(office: Office) -> FastAPI:
    # The interactive docs would load scripts from the internet.
    app = FastAPI(title="fieldtool headquarters", version=__version__, docs_url=None, redoc_url=None)

    @app.get("/healthz")
    def health() -> dict[str, str]:
        return {"status": "ok"}

    @app.post("/api/v1/enrolments")
    async def enrol(request: Request) -> dict[str, str]:
        """Register the key that signed this request, and return the server's own."""
        await _handle(request, office.enrol)
        return {"public_key": office.public_key}

    @app.post("/api/v1/records")
    async def take_record(request: Request) -> Response:
        """Take a record's envelope, and return a receipt's."""
        return Response(await _handle(request, office.take), media_type="application/json")

    return app


async def _handle(request: Request, action: Callable[[bytes], T]) -> T:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_BODY:
            raise HTTPException(413, f"the body is over {LARGEST_BODY} bytes")
    try:
        with speaking("ru" if request.headers.get("accept-language", "").startswith("ru") else "en"):
            return await run_in_threadpool(action, bytes(body))
    except (NotEnrolled, BadSignature) as error:
        raise HTTPException(403, str(error)) from None
    except InputError as error:
        raise HTTPException(422, str(error)) from None
