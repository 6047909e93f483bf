"""One request to a page: who makes it, what they sent, and how they are answered."""

import hmac
from dataclasses import dataclass
from pathlib import PurePath
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import Depends, Query, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from starlette.datastructures import FormData, UploadFile

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.language import LANGUAGES, _
from sync.headquarters import accounts, register
from sync.headquarters.keyring import NotAllowed
from sync.headquarters.office import Office
from sync.headquarters.web.templating import templates

SESSION_COOKIE, LOGIN_COOKIE = "session", "login"
MEDIA_TYPES = {
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
    ".zip": "application/zip",
}


class NotLoggedIn(FieldtoolError):
    pass


@dataclass
class Visit:
    request: Request
    office: Office
    form: FormData
    user: accounts.User | None

    @property
    def actor(self) -> str:
        assert self.user
        return self.user.name

    def typed(self, name: str) -> str:
        value = self.form.get(name)
        return value if isinstance(value, str) else ""

    def answers(self) -> dict[str, str]:
        return {name: self.typed(name) for name in self.form if name != "csrf"}

    def uploaded(self) -> bytes:
        upload = self.form.get("file")
        if not isinstance(upload, UploadFile) or not upload.filename:
            raise InputError(_("Choose a file"))
        return upload.file.read()

    def require_token(self, expected: str) -> None:
        """Another site can make the browser post a form, but cannot read the token that belongs in it."""
        if not expected or not hmac.compare_digest(self.typed("csrf").encode(), expected.encode()):
            raise NotAllowed(_("The form is out of date; reload the page and try again"))

    def link(self, path: str = "", **changes: object) -> str:
        """This page's query with some values changed."""
        query = {**self.request.query_params, "lang": None, "page": None, **changes}
        return f"{path}?{urlencode({name: value for name, value in query.items() if value})}"

    def page(self, template: str, status: int = 200, /, **values: Any) -> Response:
        held = 0
        if self.user:
            with self.office.database.reading() as db:
                held = register.count(db, register.flagged())
        text = templates.get_template(f"{template}.html").render(
            visit=self, user=self.user, held=held, **values
        )
        response = HTMLResponse(text, status)
        if (language := self.request.query_params.get("lang", "")) in LANGUAGES:
            self.set_cookie(response, "lang", language, max_age=365 * 86400)
        return response

    def set_cookie(self, response: Response, name: str, value: str, max_age: int | None = None) -> None:
        is_secure = self.request.url.scheme == "https"
        response.set_cookie(name, value, max_age, httponly=True, samesite="lax", secure=is_secure)


def see(path: str) -> Response:
    return RedirectResponse(path, 303)


def download(name: str, content: bytes) -> Response:
    """`name` must be ours, never a user's text."""
    media_type = MEDIA_TYPES.get(PurePath(name).suffix, "application/octet-stream")
    return Response(
        content, media_type=media_type, headers={"content-disposition": f'attachment; filename="{name}"'}
    )


async def _office(request: Request) -> Office:
    office: Office = request.app.state.office
    return office


async def _form(request: Request) -> FormData:
    return await request.form()


TheOffice = Annotated[Office, Depends(_office)]


def _anyone(request: Request, office: TheOffice, form: Annotated[FormData, Depends(_form)]) -> Visit:
    with office.database.reading() as db:
        user = accounts.user_of(db, request.cookies.get(SESSION_COOKIE, ""))
    request.state.visit = visit = Visit(request, office, form, user)
    return visit


Anyone = Annotated[Visit, Depends(_anyone)]


async def _viewer(visit: Anyone) -> Visit:
    if not visit.user:
        raise NotLoggedIn
    if visit.request.method != "GET":
        visit.require_token(visit.user.csrf)
    return visit


Viewer = Annotated[Visit, Depends(_viewer)]


async def _administrator(visit: Viewer) -> Visit:
    if not (visit.user and visit.user.is_administrator):
        raise NotAllowed(_("Only an administrator may do this"))
    return visit


Administrator = Annotated[Visit, Depends(_administrator)]
PageNumber = Annotated[int, Query(ge=1, le=10**6)]
