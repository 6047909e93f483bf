"""The way to the state registry: what is due, the upload, and the numbers that come back."""

import io
import zipfile

from fastapi import APIRouter, Response

from fieldtool.errors import InputError
from fieldtool.fields import from_form
from fieldtool.language import _
from sync.headquarters import register
from sync.headquarters.arshin import numbers, settings, upload
from sync.headquarters.web.results import result_page
from sync.headquarters.web.visit import Administrator, PageNumber, Viewer, Visit, download, see

router = APIRouter()


@router.get("/arshin")
def listing(visit: Viewer, page: PageNumber = 1) -> Response:
    return _page(visit, page)


@router.post("/arshin/export")
def export(visit: Administrator) -> Response:
    names = dict.fromkeys(map(str, visit.form.getlist("record")))
    if not names:
        raise InputError(_("Choose at least one result"))
    with visit.office.database.reading() as db:
        checked = upload.check(
            db, [register.find(db, name) for name in names], bool(visit.typed("protocols"))
        )
    # A download cannot also say what it left out.
    if faults := [f"{each.row.number}: {'; '.join(each.problems)}." for each in checked if each.problems]:
        raise InputError(" ".join(faults))
    files = upload.pack(checked)
    upload.note_exported(visit.office.database, visit.actor, checked)
    return download(*files.popitem()) if len(files) == 1 else download("arshin.zip", _zipped(files))


@router.post("/arshin/numbers")
def take_numbers(visit: Administrator) -> Response:
    entered = numbers.enter(visit.office.database, visit.actor, numbers.read_table(visit.uploaded()))
    return _page(visit, 1, notice=_("Registry numbers entered: {count}.", count=len(entered)))


@router.post("/records/{name}/number")
def take_number(visit: Administrator, name: str) -> Response:
    numbers.enter(visit.office.database, visit.actor, [(name, visit.typed("number"))], replace=True)
    return see(f"/records/{name}")


@router.post("/records/{name}/details")
def complete(visit: Administrator, name: str) -> Response:
    try:
        details = from_form(settings.Details, visit.answers())
    except InputError as error:
        return result_page(visit, name, str(error), visit.answers())
    with visit.office.database.writing() as db:
        upload.complete(db, visit.actor, register.find(db, name), details)
    return see(f"/records/{name}")


def _page(visit: Visit, number: int, notice: str = "") -> Response:
    with visit.office.database.reading() as db:
        page = register.paged(db, upload.pending(), number)
        checked, chosen = upload.check(db, page.rows), settings.load(db)
    return visit.page("arshin", page=page, checked=checked, settings=chosen, notice=notice)


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in files.items():
            archive.writestr(name, xml)
    return content.getvalue()
