"""Logging in and out."""

import re
import secrets

from fastapi import APIRouter, Response

from fieldtool.errors import InputError
from sync.headquarters import accounts
from sync.headquarters.web.visit import LOGIN_COOKIE, SESSION_COOKIE, Anyone, Viewer, Visit, see

router = APIRouter()


@router.get("/login")
def show(visit: Anyone) -> Response:
    return _form(visit, 200, "")


@router.post("/login")
def log_in(visit: Anyone) -> Response:
    request = visit.request
    visit.require_token(request.cookies.get(LOGIN_COOKIE, ""))
    address = request.client.host if request.client else ""
    try:
        token = accounts.log_in(visit.office.database, visit.typed("name"), visit.typed("password"), address)
    except accounts.TooManyAttempts as error:
        return _form(visit, 429, str(error))
    except InputError as error:
        return _form(visit, 401, str(error))
    wanted = request.query_params.get("next", "")
    response = see(wanted if re.match("/[a-z?]", wanted) else "/")  # Never to another site.
    visit.set_cookie(response, SESSION_COOKIE, token)
    return response


@router.post("/logout")
def log_out(visit: Viewer) -> Response:
    accounts.log_out(visit.office.database, visit.request.cookies[SESSION_COOKIE])
    response = see("/login")
    response.delete_cookie(SESSION_COOKIE)
    return response


def _form(visit: Visit, status: int, error: str) -> Response:
    token = visit.request.cookies.get(LOGIN_COOKIE) or secrets.token_urlsafe(32)
    with visit.office.database.reading() as db:
        is_new = not accounts.every_account(db)
    response = visit.page("login", status, error=error, token=token, is_new=is_new)
    visit.set_cookie(response, LOGIN_COOKIE, token)
    return response
