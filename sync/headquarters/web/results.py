"""The register of results, one result, and the flagged ones."""

from fastapi import APIRouter, Response
from markupsafe import Markup

from fieldtool import procedures
from fieldtool.errors import InputError
from fieldtool.fields import from_form
from fieldtool.language import N_, _
from fieldtool.procedures.papers.document import Column, Document, Grid
from fieldtool.reports.html import render_html
from fieldtool.reports.xlsx import render_xlsx
from sync.headquarters import audit, register, review
from sync.headquarters.arshin import settings, upload
from sync.headquarters.database import Row
from sync.headquarters.dossier import Dossier
from sync.headquarters.web.templating import day, document_of, verdict_in_words
from sync.headquarters.web.visit import Administrator, PageNumber, Viewer, Visit, download, see

router = APIRouter()
MOST_EXPORTED = 10_000
EXPORTED = (
    N_("Protocol No."),
    N_("Date"),
    N_("Procedure"),
    N_("Instrument"),
    N_("Owner"),
    N_("Site"),
    N_("Verifier"),
    N_("Verdict"),
    N_("State"),
    N_("Valid until"),
    N_("Number in Аршин"),
)


@router.get("/")
def listing(visit: Viewer, page: PageNumber = 1) -> Response:
    values = {"typed": visit.request.query_params, "procedures": procedures.IDS, "filters": register.Filters}
    try:
        filters = _filters(visit)
    except InputError as error:
        return visit.page("results", 422, error=str(error), page=register.Page([], 1, False), **values)
    with visit.office.database.reading() as db:
        found = register.page_of_results(db, filters, page)
    return visit.page("results", page=found, simulated=filters.simulated, **values)


@router.get("/results.xlsx")
def spreadsheet(visit: Viewer) -> Response:
    if (filters := _filters(visit)).simulated:
        raise InputError(_("Simulated records are never exported"))
    with visit.office.database.reading() as db:
        rows = db.execute(register.results(filters).limit(MOST_EXPORTED + 1)).all()
    if len(rows) > MOST_EXPORTED:
        raise InputError(_("More than {count} results match; narrow the dates", count=MOST_EXPORTED))
    grid = Grid("", [Column(_(heading), prose=True) for heading in EXPORTED], [_cells(row) for row in rows])
    return download(
        "results.xlsx", render_xlsx(Document(_("Register of results"), "", [grid], landscape=True))
    )


@router.get("/flagged")
def flagged(visit: Viewer, page: PageNumber = 1) -> Response:
    with visit.office.database.reading() as db:
        found = register.paged(db, register.flagged(), page)
    return visit.page("flagged", page=found)


@router.get("/records/{name}")
def one(visit: Viewer, name: str) -> Response:
    return result_page(visit, name)


@router.get("/records/{name}/{file}")
def paper(visit: Viewer, name: str, file: str) -> Response:
    with visit.office.database.reading() as db:
        dossier = Dossier(db, name)
    content = dossier.file(file)  # Which also shows that the name is one of ours.
    return download(f"{upload.file_stem(dossier.row)}-{file}", content)


@router.post("/records/{name}/review")
def decide(visit: Administrator, name: str) -> Response:
    accept = visit.typed("decision") == "accept"
    review.decide(visit.office.database, visit.actor, name, accept, visit.typed("reason"))
    return see(f"/records/{name}")


def result_page(visit: Visit, name: str, error: str = "", typed: dict[str, str] | None = None) -> Response:
    with visit.office.database.reading() as db:
        dossier = Dossier(db, name)
        row, papers = dossier.row, list(dossier.documents.values())
        values = {
            "checked": None if upload.unfit_for_registry(row) else upload.check(db, [row])[0],
            "corrections": register.corrections_of(db, row),
            "events": db.execute(audit.newest_first(row.number)).all(),
        }
    return visit.page(
        "result",
        422 if error else 200,
        error=error,
        dossier=dossier,
        row=row,
        paper=Markup(render_html(papers[0])) if papers else "",
        may_accept=review.may_accept(row),
        details_model=settings.Details,
        details=typed or upload.details_of(row).plain(),
        **values,
    )


def _filters(visit: Visit) -> register.Filters:
    query = visit.request.query_params
    return from_form(
        register.Filters, {name: query[name] for name in register.Filters.model_fields if name in query}
    )


def _cells(row: Row) -> list[str]:
    return [
        row.number,
        day(row.verified_on),
        document_of(row.procedure),
        row.name,
        row.owner,
        row.site,
        row.verifier,
        verdict_in_words(row.verdict),
        _(register.STATUS_NAMES[row.status]),
        day(row.valid_until) if row.status == "accepted" else "",
        row.registry_number or "",
    ]
