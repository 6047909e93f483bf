"""A record in brief: what registers list, and what a meter's history is made of."""

from datetime import date
from typing import Any, Literal

from fieldtool.language import speaking
from fieldtool.procedures.papers.certificate import last_valid_day
from fieldtool.procedures.particulars import instrument_key
from fieldtool.procedures.procedure import Kind
from fieldtool.procedures.record import Record, Unpacked
from fieldtool.procedures.result import Computed
from fieldtool.procedures.steps.kinds import Form


class Card(Computed):
    id: str
    number: str
    procedure: str
    kind: Kind
    instrument: str  # Its instrument_key; empty if the record names none.
    name: str  # Its type and serial number, as the record writes them.
    owner: str
    site: str
    verified_on: date
    verdict: Literal["fit", "unfit"] | None = None
    valid_until: date | None = None  # Of a fit result: the last day before the next of its kind is due.
    factors: list[tuple[int, float, float]] = []  # Point, flow and factor.
    simulated: bool = False
    supersedes: str | None = None


class Listing(Computed):
    """A site, instrument or standard as a catalogue keeps it."""

    kind: str
    name: str
    values: dict[str, Any]


def summarise(record: Record, unpacked: Unpacked | None = None) -> tuple[Card, list[Listing]]:
    """The record's card, and what it knows of the things that catalogues keep."""
    with speaking("ru"):
        procedure, job, result = unpacked or record.unpack()
        about = procedure.particulars(job, result)
    expires = record.verdict == "fit" and about.interval_months > 0
    card = Card(
        id=record.id,
        number=record.number,
        procedure=procedure.id,
        kind=procedure.kind,
        instrument=instrument_key(about.instrument.type, about.instrument.serial),
        name=about.instrument.name(),
        owner=about.instrument.owner or "",
        site=", ".join(filter(None, (job.site.system and f"СИКН № {job.site.system}", job.site.station))),
        verified_on=record.verified_on,
        verdict=record.verdict,
        valid_until=last_valid_day(record.verified_on, about.interval_months) if expires else None,
        factors=result.factors(),
        simulated=record.simulated,
        supersedes=record.supersedes.id if record.supersedes else None,
    )
    forms = (step for step in procedure.steps if isinstance(step, Form) and step.applies(record.job))
    listings = (listing_of(form, record.job.get(form.table or "")) for form in forms)
    return card, list(filter(None, listings))


def listing_of(form: Form, table: object) -> Listing | None:
    """None unless the form's answers are kept, and have a name to be kept under."""
    if not form.kept_as or not isinstance(table, dict):
        return None
    values = {field: value for field, value in table.items() if field in form.model.model_fields}
    name = " · ".join(str(values[field]) for field in form.named_by if field in values)
    return Listing(kind=form.kept_as, name=name, values=values) if values else None
