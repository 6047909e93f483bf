"""The job of МП 0933."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, FieldProblem, Number, When
from fieldtool.language import N_, _
from fieldtool.procedures.mp_0933.quality import Quality
from fieldtool.procedures.mp_0933.system import Components, Identifier, Settings, Software, System
from fieldtool.procedures.proving import coriolis
from fieldtool.procedures.proving.coriolis import (
    FLOW_CAL,
    INSTALLED_MF,
    Densitometer,
    MassRun,
    PipeProver,
    PulseOutput,
    WorkingRange,
)
from fieldtool.procedures.proving.tables import Computer, ProvingJob, SampledLiquid

FACTORS = {
    "mf": N_("transmitter, as MF"),
    "flow_cal": N_("transmitter, as calibration factor"),
    "kf": N_("flow computer, as KF"),
}
CURVES = {"constant": N_("one constant"), "piecewise": N_("piecewise linear")}
DRIFT_FREE = ("1500", "1700", "2400", "2500", "2700", "3500", "3700")  # Note 2 to 6.4.1.5.2.3.
MODELS = {model: model for model in DRIFT_FREE} | {"other": N_("another")}


class Passport(coriolis.Passport):
    transmitter_model: Annotated[
        str | None,
        Choice(
            N_("Transmitter's model"),
            MODELS,
            hint=N_("For the listed models, the error of zero stability is 0."),
        ),
    ] = None


class Scope(WorkingRange):
    factor: Annotated[Literal["mf", "flow_cal", "kf"], Choice(N_("The curve is held in the"), FACTORS)]
    curve: Annotated[Literal["constant", "piecewise"], Choice(N_("Form of the curve"), CURVES)]
    installed_mf: Annotated[float, replace(INSTALLED_MF, when=When("factor", "mf", "kf"))] = 1
    installed_flow_cal: Annotated[
        float | None, replace(FLOW_CAL, when=When("factor", "flow_cal"), needed=True)
    ] = None

    @model_validator(mode="after")
    def _curve_suits_its_place(self) -> Self:
        if self.curve == "piecewise" and self.factor != "kf":
            raise FieldProblem(_("only the flow computer can hold a piecewise curve"), "curve")
        return self


class Configuration(PulseOutput):
    computer_max_hz: Annotated[
        float | None, Number(N_("Flow computer's highest input"), N_("Hz"), 1, 1e6)
    ] = None
    transmitter_max_hz: Annotated[
        float | None, Number(N_("Transmitter's highest output"), N_("Hz"), 1, 1e6)
    ] = None

    @model_validator(mode="after")
    def _frequency_can_be_counted(self) -> Self:
        limits = filter(None, (self.computer_max_hz, self.transmitter_max_hz))
        if self.output_frequency_hz and any(self.output_frequency_hz > limit for limit in limits):
            raise FieldProblem(_("must not exceed either highest frequency (1)"), "output_frequency_hz")
        return self


class Meter(Configuration, Scope, Passport):
    role: Literal["working"] = "working"

    @model_validator(mode="after")
    def _mass_can_be_worked_out(self) -> Self:
        if self.factor != "kf":
            self.require_configured_k()
        return self

    def zero_stability(self) -> float:
        return 0 if self.transmitter_model in DRIFT_FREE else self.zero_stability_t_h


class SystemJob(ProvingJob):
    procedure: Literal["mp-0933"]
    system: System | None = None
    liquid: SampledLiquid = SampledLiquid.model_construct(product="crude")
    meter: Meter
    prover: PipeProver
    densitometer: Densitometer
    computer: Computer
    quality: Quality | None = None
    software: Software = Software.model_construct()  # As found.
    components: Components = Components.model_construct()
    runs: list[MassRun] = []

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        for name in self.software.plain():
            if not getattr(self.system, name, None):
                raise FieldProblem(
                    _("missing; the software found has nothing to be compared with"), "system", name
                )
        for index, run in enumerate(self.runs):
            self.prover.require_facts(run, index)
        return self

    def limits(self) -> Settings:
        """Only the limits of error hold for a job that does not describe its system."""
        return self.system or Settings()

    def identifiers(self) -> list[Identifier]:
        return [
            Identifier(name, getattr(self.system, name), found)
            for name, found in self.software.plain().items()
        ]
