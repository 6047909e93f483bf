"""The list of reports: each archived period, as last signed, or else as the archive has it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.archive.period import KINDS, Gap, PeriodKind, Stream
from fieldtool.procedures.net_mass import PROCEDURE
from fieldtool.procedures.net_mass.calculation import CLAUSE, NetMassResult, calculate
from fieldtool.procedures.net_mass.job import NetMassJob
from fieldtool.procedures.papers.document import Block, Column, Grid, Paragraph
from fieldtool.procedures.papers.summary import summary
from fieldtool.procedures.record import Record
from fieldtool.procedures.result import Finding
from storage import Store
from storage.archives import Archives, Filter, Stored
from storage.passports import archived_tables, versions_of
from storage.systems import MeteringSystem
from sync import messages

HEADINGS = (
    N_("Period start"),
    N_("Period end"),
    N_("Type"),
    N_("Gross, t"),
    N_("Net, t"),
    N_("Passport"),
    N_("System"),
)


class Missing(NamedTuple):
    system: str
    kind: PeriodKind
    gap: Gap

    def cells(self, line: int | None) -> list[str]:
        hours = fixed((self.gap.end - self.gap.start).total_seconds() / 3600, 0)
        return [*_times(self.gap, self.kind), _("no data"), _("{hours} h", hours=hours), "", self.system]

    def __str__(self) -> str:
        times = {"start": shown(self.gap.start), "end": shown(self.gap.end)}
        return f"{self.system}: " + _(
            "the {kind} archive has a gap from {start} to {end}", kind=_(KINDS[self.kind]), **times
        )

    def plain(self) -> dict[str, Any]:
        return {
            "system": self.system,
            "kind": self.kind,
            "start": self.gap.start.isoformat(),
            "end": self.gap.end.isoformat(),
        }


@dataclass
class Report:
    stored: Stored
    metering_system: MeteringSystem
    envelopes: list[bytes]  # Of its signed versions; the last is in force.
    draft: str | None

    @property
    def system(self) -> str:
        return self.stored.system

    @property
    def kind(self) -> PeriodKind:
        return self.stored.period.kind

    @cached_property
    def records(self) -> list[Record]:
        return [messages.read_record(envelope) for envelope in self.envelopes]

    @cached_property
    def job(self) -> NetMassJob:
        if self.records:
            return from_file(NetMassJob, self.records[-1].job)
        return from_file(
            NetMassJob,
            {"procedure": PROCEDURE.id, **archived_tables(self.metering_system, self.stored.period)},
        )

    @cached_property
    def result(self) -> NetMassResult:
        if self.records:
            return from_file(NetMassResult, self.records[-1].result)
        try:
            return calculate(self.job)
        except InputError as error:  # One period's odd density must not hide the whole list.
            finding = Finding(code="density", effect="note", clause=CLAUSE, message=str(error))
            return NetMassResult(findings=[finding], gross_t=self.job.line.mass_t)

    @property
    def passport(self) -> str | None:
        return self.job.passport.number if self.job.passport else None

    def cells(self, line: int | None) -> list[str]:
        """Under HEADINGS. A line has the flow computer's own mass, and no net."""
        period, result = self.stored.period, self.result
        masses = (
            ((period.stream(line) or Stream()).measured("mass_t"), None)
            if line
            else (result.gross_t, result.net_t)
        )
        state = _("draft") if self.draft else self.passport or (_("signed") if self.envelopes else "")
        return [
            *_times(Gap(period.start, period.end), self.kind),
            *(fixed(mass, 3) for mass in masses),
            state,
            self.system,
        ]

    def blocks(self) -> list[Block]:
        """For the screen."""
        if not self.records:
            return [Paragraph(_("Not signed.")), *summary(PROCEDURE, self.job, self.result)]
        columns = [
            Column(_("Record"), prose=True),
            Column(_("Date")),
            Column(_("Net, t")),
            Column(_("Reason"), prose=True),
        ]
        rows = [
            [
                record.number,
                f"{record.signed_at:%d.%m.%Y}",
                fixed(record.result.get("net_t"), 3),
                record.supersedes.reason if record.supersedes else "",
            ]
            for record in self.records
        ]
        versions = Grid(_("Versions; the last is in force"), columns, rows, frozenset(range(len(rows) - 1)))
        return [versions, *summary(PROCEDURE, self.job, self.result)]

    def plain(self) -> dict[str, Any]:
        return {
            "system": self.system,
            "period": self.stored.period.plain(),
            "result": self.result.plain(),
            "passport": self.passport,
            "records": [record.number for record in self.records],
        }


def list_reports(store: Store, wanted: Filter, limit: int = -1) -> list[Report | Missing]:
    """The newest first, with the gaps in their places."""
    archives = Archives(store.database)
    if wanted.system:
        archives.system(wanted.system)
    systems, dated = archives.systems(), list[tuple[Any, Report | Missing]]()
    for stored in archives.select(wanted, limit):
        signed, draft = versions_of(store, stored)
        report = Report(stored, systems[stored.system], list(map(store.records.envelope, signed)), draft)
        dated.append((stored.period.end, report))
    oldest = dated[-1][0] if len(dated) == limit else None
    gaps = [Missing(*each) for each in archives.gaps(wanted)]
    dated += [(each.gap.end, each) for each in gaps if not oldest or each.gap.end >= oldest]
    return [entry for _end, entry in sorted(dated, key=lambda pair: pair[0], reverse=True)]


def _times(span: Gap, kind: PeriodKind) -> list[str]:
    return [f"{span.start:%d.%m.%y %H:%M}", f"{span.end:%d.%m %H:%M}", _(KINDS[kind])]
