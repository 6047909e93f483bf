"""The part of a profile that says where a flow computer keeps its archives, and what a record holds."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.devices.links.coding import FORMATS, Coding
from fieldtool.devices.profiles.point import ORDERS, Point
from fieldtool.devices.profiles.quantities import conversion_of
from fieldtool.fields import Choice, Count, FieldProblem, Number, Table
from fieldtool.fields.validation import suggestion
from fieldtool.language import N_, _
from fieldtool.procedures.archive.period import KINDS, MOST_LINES, PeriodKind, Stream, SystemValues

MOST_REGISTERS = 125  # In one reply.
CLOCK_FIELDS = tuple(f"{edge}{part}" for edge in ("start", "end") for part in ("", "_date", "_time"))


def _named(*options: str) -> dict[str, str]:
    return {option: option for option in options}


class Record(Table):
    """In `system` and `line`, a point's address counts registers from the start of the record."""

    registers: Annotated[int, Count(N_("Registers in a record"), 2, 2000)]
    order: Annotated[str | None, Choice(N_("Byte order"), ORDERS)] = None
    dates: Annotated[str, Choice(N_("Order of a date's digits"), _named("YYMMDD", "DDMMYY", "MMDDYY"))] = (
        "YYMMDD"
    )
    lines: Annotated[int, Count(N_("Lines in a record"), 0, MOST_LINES)] = 0
    system: dict[str, Point]
    line: dict[str, Point] = {}  # Those of line 1; `run_step` leads to the next line's.

    @model_validator(mode="after")
    def _points_fit(self) -> Self:
        groups = {"system": (*CLOCK_FIELDS, *SystemValues.model_fields), "line": tuple(Stream.model_fields)}
        for group, known in groups.items():
            for name, point in getattr(self, group).items():
                try:
                    if name not in known:
                        raise FieldProblem(_("unknown key") + suggestion(name, known))
                    self._check(name, point, max(self.lines, 1) if group == "line" else 1)
                except FieldProblem as problem:
                    raise FieldProblem(str(problem), group, name) from None
        if not self.tells("end"):
            raise FieldProblem(_("give end, or end_date and end_time"), "system")
        return self

    def _check(self, name: str, point: Point, lines: int) -> None:
        conversion_of(name, point)
        if not isinstance(point.address, int) or point.type not in FORMATS:
            raise FieldProblem(_("give its register within the record, and a numeric type"))
        if lines > 1 and not point.run_step:
            raise FieldProblem(_("give run_step: the registers from one line's value to the next's"))
        if point.number(lines) + Coding(point.type).size // 2 > self.registers:
            raise FieldProblem(_("lies beyond the end of the record"))

    def tells(self, edge: str) -> bool:
        return edge in self.system or {f"{edge}_date", f"{edge}_time"} <= self.system.keys()


class Ring(Table):
    """One archive. The point archives.KIND holds the number of its newest record."""

    address: Annotated[int, Count(N_("Address"), 0, 65535)]  # As it goes on the wire.
    records: Annotated[int, Count(N_("Records it holds"), 1, 20_000)]
    hours: Annotated[float | None, Number(N_("Hours in a period"), "", 0.25, 24)] = None
    record: Record | None = None  # If it differs from the other archives'.


class Archives(Table):
    # "registers": the records lie end to end. "record-number": a read's quantity picks one, as on an OMNI.
    access: Annotated[
        Literal["registers", "record-number"], Choice(N_("Access"), _named("registers", "record-number"))
    ] = "registers"
    first_record: Annotated[int, Count(N_("Number of the first record"), 0, 1)] = 0
    pointer: Annotated[str, Choice(N_("The record that its point names"), _named("newest", "next"))] = (
        "newest"
    )
    record: Record
    two_hour: Ring | None = None
    shift: Ring | None = None
    daily: Ring | None = None

    def rings(self) -> dict[PeriodKind, Ring]:
        return {kind: ring for kind in KINDS if (ring := getattr(self, key_of(kind)))}

    @model_validator(mode="after")
    def _rings_can_be_read(self) -> Self:
        if not self.rings():
            raise FieldProblem(_("give at least one of two_hour, shift and daily"))
        for kind, ring in self.rings().items():
            record = ring.record or self.record
            if not (ring.hours or record.tells("start")):
                raise FieldProblem(_("missing; a record does not hold its start"), key_of(kind), "hours")
            is_flat = self.access == "registers"
            if (
                ring.address + ring.records * record.registers > 65536
                if is_flat
                else record.registers > MOST_REGISTERS
            ):
                raise FieldProblem(
                    _("its records do not fit Modbus; check their size and number"), key_of(kind)
                )
        return self


def key_of(kind: PeriodKind) -> str:
    return kind.replace("-", "_")
