"""The turbine meter: its passport, and what this verification is to establish about it."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Rows, Table, When, Words
from fieldtool.fields.quantities import error_limit, pressure, sensor_error, viscosity, volume_flow
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import Instrument
from fieldtool.procedures.proving.tables import require_points_curve, require_rising

Role = Literal["working", "control", "reserve_control"]
Curve = Literal["constant", "subranges", "piecewise", "polynomial", "parabolas", "points"]
ROLES = {"working": N_("working"), "control": N_("control"), "reserve_control": N_("reserve-control")}
WORKING_CURVES = {
    "constant": N_("one constant (7.3.1)"),
    "subranges": N_("constants by subrange (7.3.2.1)"),
    "piecewise": N_("piecewise linear (7.3.2.2)"),
    "polynomial": N_("polynomial (7.3.3)"),
    "parabolas": N_("piecewise parabolic (7.3.4)"),
}
CURVES = WORKING_CURVES | {"points": N_("by points (control meter)")}


class Passport(Instrument):
    line: Annotated[str | None, Words(N_("Line No."))] = None
    max_flow_m3_h: Annotated[float | None, volume_flow(N_("Upper limit of flow Qmax"))] = None
    pressure_drop_mpa: Annotated[float | None, pressure(N_("Pressure drop ΔP"))] = None
    viscosity_min_cst: Annotated[float | None, viscosity(N_("Least viscosity allowed"))] = None
    viscosity_max_cst: Annotated[float | None, viscosity(N_("Greatest viscosity allowed"))] = None
    temperature_error_c: Annotated[float, sensor_error(N_("Temperature sensor's error Δt"))]
    interval_months: Annotated[int, Count(N_("Verification interval, months"), 1, 12)] = 12

    @model_validator(mode="after")
    def _viscosities_rise(self) -> Self:
        require_rising(self.viscosity_min_cst, self.viscosity_max_cst, "viscosity_max_cst")
        return self


class Scope(Table):
    role: Annotated[Role, Choice(N_("Meter's role"), ROLES)]
    curve: Annotated[Curve, Choice(N_("Curve in the flow computer"), CURVES)]
    working_curve: Annotated[
        str | None,
        Choice(
            N_("Curve of the working meters"),
            WORKING_CURVES,
            when=When("role", "control", "reserve_control"),
            hint=N_("It decides where a control meter is proved (6.3.2)."),
        ),
    ] = None
    flow_min_m3_h: Annotated[float | None, volume_flow(N_("Working range from"))] = None
    flow_max_m3_h: Annotated[float | None, volume_flow(N_("Working range to"))] = None

    @model_validator(mode="after")
    def _curve_suits_role(self) -> Self:
        require_points_curve(self.role, self.curve)
        require_rising(self.flow_min_m3_h, self.flow_max_m3_h, "flow_max_m3_h")
        return self


class Parabola(Table):
    """A subrange of 7.3.4. It ends at a point shared with the next, or at an f/ν between two points."""

    last_point: Annotated[
        int | None, Count(N_("Ends at point"), 1, 999, hint=N_("Leave both ends empty in the last subrange."))
    ] = None
    boundary_hz_cst: Annotated[float | None, Number(N_("or ends at f/ν"), N_("Hz/cSt"), 0.001, 1e6)] = None
    approximation_pct: Annotated[
        float | None,
        error_limit(
            N_("Θ_A from the flow computer"), hint=N_("Required if the subrange has just three points.")
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_end(self) -> Self:
        if self.last_point is not None and self.boundary_hz_cst is not None:
            raise FieldProblem(_("give the last point or the boundary, not both"), "boundary_hz_cst")
        return self


class Parabolas(Table):
    parabolas: Annotated[list[Parabola], Rows(N_("Subranges, by rising f/ν"))] = []

    @model_validator(mode="after")
    def _ends_are_given(self) -> Self:
        if self.parabolas and not 2 <= len(self.parabolas) <= 4:
            raise FieldProblem(_("give two, three or four subranges (7.3.4)"), "parabolas")
        for number, each in enumerate(self.parabolas, 1):
            has_end = each.last_point is not None or each.boundary_hz_cst is not None
            if has_end == (number == len(self.parabolas)):
                raise FieldProblem(_("every subrange but the last needs its end"), "parabolas", number - 1)
        return self


class Meter(Parabolas, Scope, Passport):
    pass
