"""Puts the routes together, and turns each kind of failure into its status."""

import logging
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException

from fieldtool import __version__
from fieldtool.errors import FieldtoolError
from fieldtool.language import _
from sync.envelope import BadSignature
from sync.headquarters.database import DatabaseTrouble
from sync.headquarters.keyring import NotAllowed
from sync.headquarters.office import Office
from sync.headquarters.register import NotFound
from sync.headquarters.replies import Stranger
from sync.headquarters.web import administration, api, arshin, instruments, login, results, verifiers
from sync.headquarters.web.gate import Gate
from sync.headquarters.web.visit import NotLoggedIn, Visit, see
from sync.parcels import Parcel, TooLarge

STATUSES = {
    Stranger: 401,
    NotAllowed: 403,
    BadSignature: 403,
    NotFound: 404,
    TooLarge: 413,
    DatabaseTrouble: 503,
}


class Server(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """The routes read their own bodies, so FastAPI does not know the parcel's schema."""
        description, parcel = (
            super().openapi(),
            Parcel.model_json_schema(ref_template="#/components/schemas/{model}"),
        )
        description["components"]["schemas"].update(parcel.pop("$defs"), Parcel=parcel)
        return description


def create_app(office: Office) -> FastAPI:
    office.open_for_records()
    # The interactive docs would load scripts from the internet.
    app = Server(title="fieldtool headquarters", version=__version__, docs_url=None, redoc_url=None)
    app.state.office = office
    app.add_middleware(Gate)
    app.include_router(api.router)
    for pages in (login, results, instruments, verifiers, arshin, administration):
        app.include_router(pages.router, include_in_schema=False)
    app.add_api_route("/style.css", _stylesheet, include_in_schema=False)
    for kind in (FieldtoolError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _explain)
    return app


def _stylesheet() -> Response:
    return FileResponse(Path(__file__).parent / "style.css", media_type="text/css")


def _explain(request: Request, error: Exception) -> Response:
    if isinstance(error, NotLoggedIn):
        wanted = f"{request.url.path}?{request.url.query}".rstrip("?") if request.method == "GET" else "/"
        return see("/login?" + urlencode({"next": wanted}))
    status, text = STATUSES.get(type(error), 422), str(error)
    if isinstance(error, DatabaseTrouble):  # Its cause may name hosts and accounts.
        logging.getLogger(__name__).error("%s", error)
        text = _("Headquarters cannot use its database; try again later")
    elif not isinstance(error, FieldtoolError):
        status, text = getattr(error, "status_code", 404), _("There is no such page")
    if request.url.path.startswith(("/api/", "/healthz")):
        return JSONResponse({"detail": text}, status)
    visit = getattr(request.state, "visit", None) if status != 503 else None
    return (visit or Visit(request, request.app.state.office, FormData(), None)).page(
        "error", status, error=text
    )
