"""The job of ИЦРМ-МП-197-20."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import model_validator

from fieldtool.fields import FieldProblem, Rows, Table, Words
from fieldtool.language import N_, _
from fieldtool.metrology.units import UNITS
from fieldtool.procedures.omni.channels import POSITIONS, ROLES, Analog, Densitometer, Position
from fieldtool.procedures.omni.configuration import (
    PRESSURE_UNITS,
    Controller,
    Generator,
    Liquid,
    Plan,
    ProverData,
    Readiness,
)
from fieldtool.procedures.omni.rows import Comparison, Proving, Total
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.procedure import Job

OTHER_UNITS = {"water": "%", "viscosity": N_("cSt")}
MPA_PER_UNIT = {
    name: next(unit.scale for unit in UNITS["MPa"] if label in unit.spellings)
    for name, label in PRESSURE_UNITS.items()
}


class Repeat(Table):
    title: Annotated[str, Words("title", 400)]
    outcome: Annotated[str | None, Words("outcome", 1000)] = None
    reason: Annotated[str, Words(N_("Reason"))]


class OmniJob(Job):
    controller: Controller
    liquid: Liquid | None = None
    prover: ProverData | None = None
    generator: Generator | None = None
    calibrator: Standard | None = None
    hygrometer: Standard | None = None
    readiness: Readiness | None = None
    plan: Plan | None = None
    analog: Annotated[list[Analog], Rows("analog")] = []
    densitometers: Annotated[list[Densitometer], Rows("densitometers")] = []
    totals: Annotated[list[Total], Rows("totals")] = []
    provings: Annotated[list[Proving], Rows("provings")] = []
    comparisons: Annotated[list[Comparison], Rows("comparisons")] = []
    repeats: Annotated[list[Repeat], Rows("repeats")] = []

    @model_validator(mode="after")
    def _rows_have_what_they_need(self) -> Self:
        if self.provings and not self.prover:
            raise FieldProblem(_("missing; these measurements need it"), "prover")
        if (self.totals or self.provings or self.comparisons) and not self.liquid:
            raise FieldProblem(_("missing; these measurements need it"), "liquid")
        return self

    def in_mpa(self, pressure: float) -> float:
        """From the controller's unit, in which analog channels and the plan's ranges are given."""
        return float(Decimal(repr(pressure)) * MPA_PER_UNIT[self.controller.pressure_unit])

    def as_displayed(self, pressure_mpa: float) -> float:
        return round(pressure_mpa / self.in_mpa(1), 8)

    def unit_of(self, role: str) -> str:
        """Untranslated."""
        if role.endswith("pressure"):
            return PRESSURE_UNITS[self.controller.pressure_unit]
        return OTHER_UNITS.get(role, "°C")

    def densitometers_at(self, position: Position) -> dict[int, Densitometer]:
        """By number, counting from 1."""
        return {
            number: each for number, each in enumerate(self.densitometers, 1) if each.position == position
        }

    def channel_name(self, number: int) -> str:
        channel = self.analog[number - 1]
        name = _("input {number}, {role}", number=channel.input or number, role=_(ROLES[channel.role]))
        return _("{name}, run {run}", name=name, run=channel.run) if channel.run else name

    def densitometer_name(self, number: int) -> str:
        position = _(POSITIONS[self.densitometers[number - 1].position])
        return _("densitometer {number} {position}", number=number, position=position)
