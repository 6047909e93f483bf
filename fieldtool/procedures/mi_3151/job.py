"""The job of МИ 3151."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Flag, Number, Table
from fieldtool.fields.quantities import Factor
from fieldtool.language import N_, _
from fieldtool.metrology.water import LITTLE_WATER_PCT, SALTS_TABLE
from fieldtool.procedures.proving.coriolis import Densitometer, MassRun, Passport, PipeProver, WorkingRange
from fieldtool.procedures.proving.result import Role
from fieldtool.procedures.proving.tables import ROLES, Computer, Limits, ProvingJob, SampledLiquid

ZERO_READINGS = {2: N_("doubled, as in МП 0933 (27)"), 1: N_("as printed")}


class WateredLiquid(SampledLiquid):
    water_analyser: Annotated[bool | None, Flag(N_("Water is read at each run"))] = None
    water_pct: Annotated[
        float | None,
        Number(
            N_("Water by volume"), "%", 0, 100, hint=N_("For runs with no reading of their own; 0 if dry.")
        ),
    ] = None
    water_density_kg_m3: Annotated[
        float | None,
        Number(
            N_("Density of the water at 20 °C"),
            N_("kg/m³"),
            SALTS_TABLE[0][0],
            SALTS_TABLE[-1][0],
            hint=N_("Needed over 5 % of water."),
        ),
    ] = None

    @model_validator(mode="after")
    def _much_water_has_its_density(self) -> Self:
        self.require_water_density(self.water_pct)
        return self

    def water_in(self, run: MassRun) -> float | None:
        return self.water_pct if run.water_pct is None else run.water_pct

    def require_water_density(self, water_pct: float | None, *table: str) -> None:
        if water_pct is not None and water_pct > LITTLE_WATER_PCT and self.water_density_kg_m3 is None:
            raise FieldProblem(
                _("missing; over 5 % of water, give the water's density"), *table, "water_density_kg_m3"
            )


class Scope(WorkingRange):
    role: Annotated[Role, Choice(N_("Meter's role"), ROLES)]
    interval_months: Annotated[int, Count(N_("Verification interval, months"), 1, 120)] = 12


class Meter(Scope, Passport):
    # The manual knows one curve, so no form asks for these.
    factor: Literal["kf"] = "kf"
    curve: Literal["constant"] = "constant"


class ZeroReading(Table):
    zero_stability_factor: Annotated[float, Factor(N_("Error of zero stability"), ZERO_READINGS)] = 2


class MassJob(ProvingJob):
    procedure: Literal["mi-3151"]
    liquid: WateredLiquid
    meter: Meter
    prover: PipeProver
    densitometer: Densitometer
    computer: Computer
    limits: Limits = Limits.model_construct()
    reading: ZeroReading = ZeroReading.model_construct()
    runs: list[MassRun] = []

    @model_validator(mode="after")
    def _runs_are_whole(self) -> Self:
        watered = self.liquid.water_analyser or any(
            run.water_pct for run in self.runs if run.excluded is None
        )
        for index, run in enumerate(self.runs):
            self.prover.require_facts(run, index)
            water = self.liquid.water_in(run)
            if watered and water is None and run.excluded is None:
                raise FieldProblem(
                    _("missing; give it for every run, or for the liquid"), "runs", index, "water_pct"
                )
            self.liquid.require_water_density(water, "liquid")
        return self
