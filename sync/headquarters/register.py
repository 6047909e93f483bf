"""Looking records and instruments up."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Annotated, Any, NamedTuple

import sqlalchemy as sa

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Choice, Day, Flag, Table, Words
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import comparable
from fieldtool.verdicts import VERDICT_NAMES
from sync import messages
from sync.envelope import Envelope
from sync.headquarters.database import Position, Row, storable
from sync.headquarters.tables import envelopes, instruments, records

Query = sa.Select[*tuple[Any, ...]]
PAGE_SIZE = 50
DUE_SOON = timedelta(days=60)
STATUS_NAMES = {
    "accepted": N_("accepted"),
    "flagged": N_("held for review"),
    "rejected": N_("rejected"),
    "superseded": N_("superseded"),
}


class NotFound(InputError):
    pass


class Filters(Table):
    q: Annotated[str | None, Words(N_("Search"))] = None
    procedure: Annotated[str | None, Words(N_("Procedure"))] = None
    verdict: Annotated[str | None, Choice(N_("Verdict"), {v: VERDICT_NAMES[v] for v in ("fit", "unfit")})] = (
        None
    )
    status: Annotated[str | None, Choice(N_("State"), STATUS_NAMES)] = None
    since: Annotated[date | None, Day(N_("From date"))] = None
    until: Annotated[date | None, Day(N_("To date"))] = None
    simulated: Annotated[bool, Flag(N_("Simulated only"))] = False


class Page(NamedTuple):
    rows: Sequence[Row]
    number: int
    more: bool


def paged(db: sa.Connection, query: Query, number: int) -> Page:
    """It asks whether there is more, not how much, since counting costs a whole scan."""
    rows = db.execute(query.limit(PAGE_SIZE + 1).offset((number - 1) * PAGE_SIZE)).all()
    return Page(rows[:PAGE_SIZE], number, len(rows) > PAGE_SIZE)


def results(filters: Filters) -> Query:
    """Newest first. Simulated records are listed only by themselves."""
    wanted = filters.model_dump(include={"procedure", "verdict", "simulated"}, exclude_none=True)
    query = records.select().filter_by(**wanted).where(*_matching(filters.q))
    if filters.status:  # As an expression, or SQLite would leave the ordered index and sort everything.
        query = query.where(records.c.status + "" == filters.status)
    if filters.since:
        query = query.where(records.c.verified_on >= filters.since)
    if filters.until:
        query = query.where(records.c.verified_on <= filters.until)
    return query.order_by(records.c.verified_on.desc(), records.c.place.desc())


def page_of_results(db: sa.Connection, filters: Filters, number: int) -> Page:
    """The places are found first, from the index alone. PostgreSQL would else read each row that it tests."""
    page = paged(db, results(filters).with_only_columns(records.c.place), number)
    places = [row.place for row in page.rows]
    rows = {row.place: row for row in db.execute(records.select().where(records.c.place.in_(places)))}
    return page._replace(rows=[rows[place] for place in places])


def flagged() -> Query:
    return records.select().filter_by(status="flagged").order_by(records.c.place)


def count(db: sa.Connection, query: Query) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(query.order_by(None).subquery())).scalar_one()


def instruments_by_due_date(search: str | None, due_by: date | None) -> Query:
    """Each instrument's standing result: the unfit first, then the soonest to run out."""
    query = (
        records.select().join(instruments, instruments.c.latest == records.c.place).where(*_matching(search))
    )
    if due_by:
        query = query.where((records.c.valid_until <= due_by) | (records.c.verdict == "unfit"))
    is_unfit = sa.func.coalesce(records.c.verdict, "") == "unfit"
    return query.order_by(is_unfit.desc(), records.c.valid_until.nulls_last(), records.c.place)


def history(db: sa.Connection, instrument: str) -> list[Row]:
    """An instrument's good results, oldest first. A row has the fields of a Card."""
    query = (
        records.select()
        .filter_by(instrument=storable(instrument))
        .order_by(*records.c["verified_on", "place"])
    )
    return [row for row in db.execute(query) if row.status == "accepted" and not row.simulated]


def find(db: sa.Connection, name: str) -> Row:
    """By its digest, or by its protocol's number. Of two with one number, the one that counts."""
    column = records.c.digest if len(name) == 64 else records.c.number
    rows = db.execute(records.select().where(column == storable(name)).order_by(records.c.place)).all()
    if not rows:
        raise NotFound(_("There is no record “{name}”", name=shortened(name)))
    return min(rows, key=lambda row: row.status != "accepted")


def corrections_of(db: sa.Connection, row: Row) -> Sequence[Row]:
    return db.execute(records.select().filter_by(supersedes=row.id)).all()


def files(db: sa.Connection, digest: str) -> Row:
    """The envelopes of the record and of its receipt."""
    return db.execute(envelopes.select().filter_by(digest=digest)).one()


def envelope(db: sa.Connection, digest: str) -> Envelope:
    return Envelope.parse(files(db, digest).record, messages.RECORD)


def _matching(search: str | None) -> list[sa.ColumnElement[bool]]:
    return [Position(records.c.search, word) > 0 for word in comparable(search or "").split()]
