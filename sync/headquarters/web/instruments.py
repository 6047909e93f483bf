"""Instruments, with their due dates and the history of their factors."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from fastapi import APIRouter, Response
from markupsafe import Markup

from fieldtool.language import _
from fieldtool.metrology.rounding import fixed, significant
from fieldtool.procedures.document import Block, Column, Grid, Plot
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
    """`history` is oldest first. Each procedure stands apart, as one's factor is K and another's is MF."""
    blocks: list[Block] = []
    for procedure in dict.fromkeys(row.procedure for row in history if row.factors):
        measured = [row for row in history if row.factors and row.procedure == procedure]
        blocks += [_table(procedure, measured), _curves(measured)]
    return blocks


def _table(procedure: str, measured: Sequence[Row]) -> Grid:
    means = [fmean(factor for _point, _flow, factor in row.factors) for row in measured]
    changes = [
        None,
        *((new / old - 1) * 100 if old else None for old, new in pairwise(means)),
    ]
    headings = (_("Date"), _("Protocol No."), _("Mean of the points' factors"), _("Change, %"))
    rows = [
        [day(row.verified_on), row.number, significant(mean, 6), fixed(change, 3), _points(row)]
        for row, mean, change in zip(measured, means, changes, strict=True)
    ]
    columns = [*map(Column, headings), Column(_("Factor at each flow"), prose=True)]
    return Grid(document_of(procedure), columns, rows[::-1])


def _points(row: Row) -> str:
    return "; ".join(f"{significant(factor, 6)} ({fixed(flow, 0)})" for _point, flow, factor in row.factors)


def _curves(measured: Sequence[Row]) -> Plot:
    curves = [sorted((flow, factor) for _point, flow, factor in row.factors) for row in measured]
    earlier = [point for curve in curves[:-1] for point in curve]
    caption = _("Filled marks are the latest result; hollow ones are the earlier.")
    return Plot(caption, _("Flow rate"), _("Meter's factor"), earlier, curves[-1], curves)
