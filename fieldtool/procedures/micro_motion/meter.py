"""The Coriolis meter: its passport, and what this verification is to establish about it."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, FieldProblem, Flag, Number, When
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.procedures.proving import coriolis
from fieldtool.procedures.proving.coriolis import FLOW_CAL, INSTALLED_MF, PulseOutput, WorkingRange

Route = Literal["prover", "transfer", "advised", "rig"]
ROUTES = {
    "prover": N_("compact prover (6.3.4)"),
    "transfer": N_("transfer meter (6.3.5)"),
    "advised": N_("either, as 6.3.2 advises"),
    "rig": N_("weighing rig (6.3.6)"),
}
FACTORS = {"flow_cal": "Flow Cal", "mf": "MF", "kf": "K"}
CURVES = {"constant": N_("one constant"), "piecewise": N_("by points")}
BY_PROVER = When("route", None, "prover", "transfer", "advised")
COMPENSATED = N_("Leave it empty if the meter has no such error, or compensates it.")
Ends = tuple[float, float]


class Passport(coriolis.Passport):
    max_flow_t_h: Annotated[float | None, q.mass_flow(N_("Upper limit of flow Qmax"))] = None
    temperature_effect_pct_per_c: Annotated[
        float | None, Number(N_("Effect of temperature δ_tдоп"), "%/°C", 0, 0.1, hint=COMPENSATED)
    ] = None
    nominal_flow_t_h: Annotated[
        float | None,
        q.mass_flow(N_("Flow that it refers to, Q_t"), hint=N_("Leave it empty if that is Qmax.")),
    ] = None
    service_temperature_c: Annotated[Ends | None, q.Span(N_("Temperatures in service"), "°C", -60, 150)] = (
        None
    )
    pressure_effect_pct_per_bar: Annotated[
        float | None, Number(N_("Effect of pressure δ_Pдоп"), N_("%/bar"), -0.1, 0.1, hint=COMPENSATED)
    ] = None
    service_pressure_mpa: Annotated[Ends | None, q.Span(N_("Pressures in service"), N_("MPa"), 0, 12)] = None

    @model_validator(mode="after")
    def _effects_have_their_ranges(self) -> Self:
        lacking = {
            "nominal_flow_t_h": self.temperature_effect_pct_per_c
            and not (self.nominal_flow_t_h or self.max_flow_t_h),
            "service_temperature_c": self.temperature_effect_pct_per_c and not self.service_temperature_c,
            "service_pressure_mpa": self.pressure_effect_pct_per_bar and not self.service_pressure_mpa,
        }
        if name := next((name for name in lacking if lacking[name]), None):
            raise FieldProblem(_("missing; the effect cannot be worked out without it"), name)
        return self


class Scope(WorkingRange):
    route: Annotated[Route | None, Choice(N_("Verified by"), ROUTES)] = None  # A job file's runs show it.
    working_density_kg_m3: Annotated[
        float | None,
        q.density(N_("Usual density of the liquid"), when=When("route", "transfer", "advised"), needed=True),
    ] = None
    factor: Annotated[
        Literal["flow_cal", "mf", "kf"] | None,
        Choice(N_("Factor to find"), FACTORS, when=BY_PROVER, needed=True),
    ] = None
    curve: Annotated[
        Literal["constant", "piecewise"] | None,
        Choice(N_("Form of the curve"), CURVES, when=BY_PROVER, needed=True),
    ] = None
    mf_in_computer: Annotated[
        bool,
        Flag(
            N_("MF is held in the flow computer"),
            when=When("factor", "mf"),
            hint=N_("By points, it always is."),
        ),
    ] = False
    installed_mf: Annotated[float, replace(INSTALLED_MF, when=BY_PROVER)] = 1
    installed_flow_cal: Annotated[float | None, replace(FLOW_CAL, when=BY_PROVER)] = None

    @model_validator(mode="after")
    def _flow_cal_can_be_found(self) -> Self:
        if self.factor == "flow_cal" and self.curve == "piecewise":
            raise FieldProblem(_("only the flow computer can hold a piecewise curve"), "curve")
        if self.factor == "flow_cal" and self.installed_flow_cal is None:
            raise FieldProblem(_("missing"), "installed_flow_cal")
        return self


class Meter(PulseOutput, Scope, Passport):
    role: Literal["working"] = "working"

    def in_computer(self) -> bool:
        """Where the curve is held. 6.3.1."""
        return self.factor == "kf" or self.curve == "piecewise" or self.mf_in_computer

    def installed_factor(self) -> float | None:
        """What the new Flow Cal or MF replaces. An MF in the flow computer has no part in the pulses."""
        if self.factor == "flow_cal":
            return self.installed_flow_cal
        return 1 if self.in_computer() else self.installed_mf

    def symbol(self) -> str:
        return FACTORS[self.factor or "mf"]
