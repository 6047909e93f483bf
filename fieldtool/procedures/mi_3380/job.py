"""The job of МИ 3380."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, Number, Table, Words
from fieldtool.fields import quantities as q
from fieldtool.language import N_
from fieldtool.procedures.particulars import Instrument
from fieldtool.procedures.proving.prover import RatedProver
from fieldtool.procedures.proving.result import Role
from fieldtool.procedures.proving.run import VolumeRun
from fieldtool.procedures.proving.tables import (
    ROLES,
    Computer,
    Limits,
    PiecewiseReading,
    ProvingJob,
    SampledLiquid,
    require_points_curve,
    require_rising,
)

WORKING_CURVES = {
    "constant": N_("one constant"),
    "subranges": N_("constants by subrange"),
    "piecewise": N_("piecewise linear"),
}
CURVES = WORKING_CURVES | {"points": N_("by points (control meter)")}
NOMINAL_PRESSURE = Number(N_("Nominal pressure PN"), N_("MPa"), 0.1, 50)


class Passport(Instrument):
    line: Annotated[str | None, Words(N_("Line No."))] = None
    diameter_mm: Annotated[int | None, Count(N_("Nominal diameter DN, mm"), 1, 2000)] = None
    nominal_pressure_mpa: Annotated[float | None, NOMINAL_PRESSURE] = None
    temperature_error_c: Annotated[float, q.sensor_error(N_("Temperature sensor's error Δt"))]
    interval_months: Annotated[int, Count(N_("Verification interval, months"), 1, 120)] = 12


class Scope(Table):
    role: Annotated[Role, Choice(N_("Meter's role"), ROLES)]
    curve: Annotated[
        Literal["constant", "subranges", "piecewise", "points"],
        Choice(N_("Curve in the flow computer"), CURVES),
    ]
    flow_min_m3_h: Annotated[float | None, q.volume_flow(N_("Working range from"))] = None
    flow_max_m3_h: Annotated[float | None, q.volume_flow(N_("Working range to"))] = None

    @model_validator(mode="after")
    def _curve_suits_role(self) -> Self:
        require_points_curve(self.role, self.curve)
        require_rising(self.flow_min_m3_h, self.flow_max_m3_h, "flow_max_m3_h")
        return self


class Meter(Scope, Passport):
    pass


class VolumeProver(RatedProver):
    nominal_pressure_mpa: Annotated[float | None, NOMINAL_PRESSURE] = None


class VolumeJob(ProvingJob):
    procedure: Literal["mi-3380"]
    liquid: SampledLiquid
    meter: Meter
    prover: VolumeProver
    computer: Computer
    limits: Limits = Limits.model_construct()
    reading: PiecewiseReading = PiecewiseReading.model_construct()
    runs: list[VolumeRun] = []

    @model_validator(mode="after")
    def _runs_are_whole(self) -> Self:
        for index, run in enumerate(self.runs):
            self.liquid.require_density(run, index)
            self.prover.require_facts(run, index)
        return self
