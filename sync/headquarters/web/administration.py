"""Settings, accounts, known calculation cores, and the log."""

from typing import Any

from fastapi import APIRouter, Response

from fieldtool.errors import InputError
from fieldtool.fields import from_form
from sync.headquarters import accounts, audit, register, review
from sync.headquarters.arshin import settings
from sync.headquarters.tables import cores
from sync.headquarters.web.visit import Administrator, PageNumber, Visit, see

router = APIRouter()


@router.get("/settings")
def show(visit: Administrator) -> Response:
    return _page(visit)


@router.post("/settings")
def change_settings(visit: Administrator) -> Response:
    try:
        chosen = from_form(settings.Settings, visit.answers())
    except InputError as error:
        return _page(visit, 422, error=str(error), settings=visit.answers())
    with visit.office.database.writing() as db:
        settings.save(db, visit.actor, chosen)
    return see("/settings")


@router.post("/settings/account")
def set_up_account(visit: Administrator) -> Response:
    accounts.set_up(visit.office.database, visit.actor, from_form(accounts.Account, visit.answers()))
    return see("/settings")


@router.post("/settings/account/remove")
def remove_account(visit: Administrator) -> Response:
    accounts.remove(visit.office.database, visit.actor, visit.typed("name"))
    return see("/settings")


@router.post("/settings/core")
def recognise_core(visit: Administrator) -> Response:
    review.recognise_core(visit.office.database, visit.actor, visit.typed("sha256"), visit.typed("version"))
    return see("/settings")


@router.get("/log")
def log(visit: Administrator, page: PageNumber = 1) -> Response:
    with visit.office.database.reading() as db:
        found = register.paged(db, audit.newest_first(), page)
    return visit.page("log", page=found)


def _page(visit: Visit, status: int = 200, **changes: Any) -> Response:
    with visit.office.database.reading() as db:
        values = {
            "settings": settings.load(db).plain(),
            "accounts": accounts.every_account(db),
            "cores": db.execute(cores.select().order_by(cores.c.known_since)).all(),
        }
    models = {"settings_model": settings.Settings, "account_model": accounts.Account}
    return visit.page("settings", status, **models, **values | changes)
