"""Metering systems, and the periods of their archives."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Annotated, Any, NamedTuple

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Count, Day, Table, Words
from fieldtool.fields.validation import suggestion
from fieldtool.language import N_, _
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.archive.period import AMOUNTS, KIND, KINDS, MOST_LINES, Gap, Period, PeriodKind
from storage.database import Database, now
from storage.systems import MeteringSystem


class Filter(Table):
    kind: Annotated[PeriodKind | None, KIND] = None
    line: Annotated[int | None, Count(N_("Line No."), 1, MOST_LINES)] = None
    since: Annotated[date | None, Day(N_("First day"))] = None
    until: Annotated[date | None, Day(N_("Last day"))] = None
    system: Annotated[str | None, Words(N_("Metering system (СИКН) No."), 40)] = None


@dataclass(frozen=True)
class Stored:
    id: int
    system: str
    period: Period


class Withdrawal(NamedTuple):
    at: datetime
    author: str
    reason: str
    stored: Stored


@dataclass
class Intake:
    """What came of collecting or importing for one system."""

    system: str
    stored: int = 0
    known: int = 0
    problems: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        counts = _("{system}: new periods: {stored}", system=self.system, stored=self.stored)
        return [counts, *(f"{self.system}: {problem}" for problem in self.problems)]


class Archives:
    def __init__(self, database: Database) -> None:
        self.database = database

    def systems(self) -> dict[str, MeteringSystem]:
        rows = self.database.rows("SELECT * FROM metering_systems ORDER BY name")
        return {row["name"]: MeteringSystem.model_validate_json(row["content"]) for row in rows}

    def system(self, name: str | None) -> MeteringSystem:
        """The name may be left out where there is only one."""
        systems = self.systems()
        if not systems:
            raise InputError(_("No metering system is set up: add one under Reports, or with collect --add"))
        if name is None and len(systems) > 1:
            raise InputError(_("Name the system: {names}", names=", ".join(systems)), "system")
        if name is not None and name not in systems:
            unknown = _("There is no system “{name}”", name=shortened(name))
            raise InputError(unknown + suggestion(name, systems), "system")
        return systems[name or next(iter(systems))]

    def keep_system(self, system: MeteringSystem) -> None:
        with self.database.writing() as db:
            db.table("metering_systems").upsert(
                {"name": system.name, "content": json.dumps(system.plain())}, pk="name"
            )

    def add(self, periods: Iterable[Period], intake: Intake) -> None:
        """A stretch of time is stored once. What disagrees with it is reported, and the first stands."""
        query = """SELECT content FROM periods WHERE system = ? AND kind = ? AND withdrawal IS NULL
            AND starts > ? AND starts < ? AND ends > ?"""
        with self.database.writing() as db:
            for period in periods:
                times = [
                    each.isoformat() for each in (period.start - timedelta(days=2), period.end, period.start)
                ]
                overlapping = self.database.rows(query, intake.system, period.kind, *times)
                if not overlapping:
                    db.table("periods").insert(_row(intake.system, period))
                    intake.stored += 1
                elif _agree(Period.model_validate_json(overlapping[0]["content"]), period):
                    intake.known += 1
                else:
                    names = {"kind": _(KINDS[period.kind]), "start": shown(period.start)}
                    intake.problems.append(
                        _(
                            "the {kind} period from {start} disagrees with the stored one, which stands",
                            **names,
                        )
                    )

    def withdraw(self, stored: Stored, author: str, reason: str) -> None:
        """Make room for the right figures. The wrong ones stay, with who withdrew them and why."""
        withdrawal = json.dumps(
            {"at": now().isoformat(), "author": author, "reason": reason}, ensure_ascii=False
        )
        with self.database.writing() as db:
            db.execute("UPDATE periods SET withdrawal = ? WHERE id = ?", [withdrawal, stored.id])
            db.execute("DELETE FROM archive_marks WHERE system = ?", [stored.system])

    def withdrawals(self) -> list[Withdrawal]:
        """The oldest first."""
        query = """SELECT id, system, content, withdrawal FROM periods WHERE withdrawal IS NOT NULL
            ORDER BY json_extract(withdrawal, '$.at')"""
        found = ((json.loads(row["withdrawal"]), _stored(row)) for row in self.database.rows(query))
        return [
            Withdrawal(datetime.fromisoformat(act["at"]), act["author"], act["reason"], stored)
            for act, stored in found
        ]

    def mark(self, system: str, kind: PeriodKind) -> datetime | None:
        rows = self.database.rows(
            "SELECT ends FROM archive_marks WHERE system = ? AND kind = ?", system, kind
        )
        return datetime.fromisoformat(rows[0]["ends"]) if rows else None

    def set_mark(self, system: str, kind: PeriodKind, end: datetime) -> None:
        with self.database.writing() as db:
            db.table("archive_marks").insert(
                {"system": system, "kind": kind, "ends": end.isoformat()}, replace=True
            )

    def select(self, wanted: Filter, limit: int = -1) -> list[Stored]:
        """The newest first. A period belongs to the day on which it starts."""
        query = f"""SELECT id, system, content FROM periods WHERE {_MATCHING}
            AND starts >= ?3 AND starts < ?4
            AND (?5 IS NULL OR EXISTS (
                SELECT 1 FROM json_each(content, '$.lines') WHERE json_extract(value, '$.line') = ?5))
            ORDER BY ends DESC, starts, system LIMIT ?6"""
        rows = self.database.rows(query, *_parameters(wanted), wanted.line, limit)
        return list(map(_stored, rows))

    def gaps(self, wanted: Filter) -> list[tuple[str, PeriodKind, Gap]]:
        """By system and archive, the times between stored periods that none covers. The newest first."""
        query = f"""SELECT * FROM (
                SELECT system, kind, starts,
                    lag(ends) OVER (PARTITION BY system, kind ORDER BY starts) AS since
                FROM periods WHERE {_MATCHING})
            WHERE since < starts AND starts > ?3 AND since < ?4 ORDER BY starts DESC"""
        return [
            (row["system"], row["kind"], Gap(*map(datetime.fromisoformat, (row["since"], row["starts"]))))
            for row in self.database.rows(query, *_parameters(wanted))
        ]


_MATCHING = "withdrawal IS NULL AND system = coalesce(?1, system) AND kind = coalesce(?2, kind)"


def _parameters(wanted: Filter) -> tuple[str | None, ...]:
    since = f"{wanted.since}T00:00:00" if wanted.since else ""
    until = f"{wanted.until + timedelta(days=1)}T00:00:00" if wanted.until else "9"
    return wanted.system, wanted.kind, since, until


def _stored(row: dict[str, Any]) -> Stored:
    return Stored(row["id"], row["system"], Period.model_validate_json(row["content"]))


def _row(system: str, period: Period) -> dict[str, Any]:
    return {
        "system": system,
        "kind": period.kind,
        "starts": period.start.isoformat(),
        "ends": period.end.isoformat(),
        "volume_m3": period.system.measured("volume_m3"),
        "mass_t": period.system.measured("mass_t"),
        "content": json.dumps(period.plain(), ensure_ascii=False),
        "stored_at": now().isoformat(timespec="seconds"),
    }


def _agree(stored: Period, given: Period) -> bool:
    """In their times, and to the litre or kilogram in the amounts that both have."""
    pairs = [(stored.system.measured(amount), given.system.measured(amount)) for amount in AMOUNTS]
    return (stored.start, stored.end) == (given.start, given.end) and all(
        math.isclose(first, second, abs_tol=0.001)
        for first, second in pairs
        if first is not None and second is not None
    )
