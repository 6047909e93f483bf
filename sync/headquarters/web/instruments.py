"""Instruments, with their due dates and the history of their factors."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from markupsafe import Markup

from fieldtool.language import _
from fieldtool.metrology.rounding import fixed, significant
from fieldtool.procedures.papers.document import Block, Column, Grid, Plot
from fieldtool.reports.control_chart import control_chart
from fieldtool.reports.html import render_blocks
from sync.headquarters import register
from sync.headquarters.database import Row, storable, today
from sync.headquarters.web.templating import day, document_of
from sync.headquarters.web.visit import PageNumber, Viewer

router = APIRouter()


@router.get("/instruments")
def listing(visit: Viewer, q: str = "", due: bool = False, page: PageNumber = 1) -> Response:
    query = register.instruments_by_due_date(storable(q), today() + register.DUE_SOON if due else None)
    with visit.office.database.reading() as db:
        found = register.paged(db, query, page)
    return visit.page("instruments", page=found, q=q, due=due)


@router.get("/instrument")
def one(visit: Viewer, key: str) -> Response:
    with visit.office.database.reading() as db:
        history = register.history(db, key)
    if not history:
        raise register.NotFound(_("There is no such instrument"))
    latest = {row.kind: row for row in history}
    factors = Markup(render_blocks(factor_history(history)))
    return visit.page("instrument", history=history[::-1], latest=latest, factors=factors)


def factor_history(history: Sequence[Row]) -> list[Block]:
    """`history` is oldest first. Each procedure's curves stand apart, as one gives K and another MF."""
    blocks = control_chart(history)
    for procedure in dict.fromkeys(row.procedure for row in history if row.factors):
        measured = [row for row in history if row.factors and row.procedure == procedure]
        columns = [Column(_("Date")), Column(_("Protocol No.")), Column(_("Factor at each flow"), prose=True)]
        rows = [[day(row.verified_on), row.number, _points(row)] for row in reversed(measured)]
        blocks += [Grid(document_of(procedure), columns, rows), _curves(measured)]
    return blocks


def _points(row: Row) -> str:
    return "; ".join(f"{significant(factor, 6)} ({fixed(flow, 0)})" for _point, flow, factor in row.factors)


def _curves(measured: Sequence[Row]) -> Plot:
    curves = [sorted((flow, factor) for _point, flow, factor in row.factors) for row in measured]
    earlier = [point for curve in curves[:-1] for point in curve]
    caption = _("Filled marks are the latest result; hollow ones are the earlier.")
    return Plot(caption, _("Flow rate"), _("Factor"), earlier, curves[-1], curves)
