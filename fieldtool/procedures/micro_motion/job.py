"""The job of the Micro Motion procedure."""

from dataclasses import replace
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import model_validator

from fieldtool.fields import Choice, FieldProblem, Flag, Number, Rows, Table
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.procedures.micro_motion.meter import Meter
from fieldtool.procedures.micro_motion.runs import CalibrationRun, CoriolisRun, Weighing
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.proving.materials import COMPACT, PASSPORT_FIRST, PIPE
from fieldtool.procedures.proving.prover import KINDS, LEAK_TEST, SYSTEMATIC, VOLUME_ERROR, Prover
from fieldtool.procedures.proving.tables import Computer, Liquid, PiecewiseReading, Planned, ProvingJob

MATERIAL = Choice(  # Table Е.2, with invar rods.
    N_("Cylinder material"),
    {
        "carbon": N_("carbon steel"),
        "304": N_("stainless steel 304"),
        "316": N_("stainless steel 316"),
        "17-4": N_("stainless steel 17-4"),
    },
    {
        name: {
            "area_expansion_per_c": expansion,
            "elasticity_mpa": elasticity,
            "rod_expansion_per_c": 1.44e-6,
        }
        for name, expansion, elasticity in (
            ("carbon", 2.23e-5, 2.07e5),
            ("304", 3.46e-5, 1.93e5),
            ("316", 3.18e-5, 1.93e5),
            ("17-4", 2.16e-5, 1.97e5),
        )
    },
    when=COMPACT,
    hint=PASSPORT_FIRST,
)
CPS_VARIANTS = {0.95: N_("variant 1, with 0.95"), 1: N_("variant 2, with 1")}


class CompactProver(Prover):
    kind: Annotated[Literal["compact"], Choice(N_("Kind"), {"compact": KINDS["compact"]})] = "compact"
    cylinder_material: Annotated[str | None, MATERIAL] = None
    # This document has no rule on the leak test, so no form asks for it.
    leak_test_flow_m3_h: Annotated[float | None, replace(LEAK_TEST, when=PIPE)] = None
    pressure_coefficient: Annotated[
        float,
        q.Factor(
            N_("Formula (5) for CPS"),
            CPS_VARIANTS,
            hint=N_("The one by which the prover itself was verified."),
        ),
    ]
    systematic_pct: Annotated[float, SYSTEMATIC]
    volume_error_pct: Annotated[float, VOLUME_ERROR]


class Densitometer(Standard):
    error_kg_m3: Annotated[float, Number(N_("Limit of error Δρ"), N_("kg/m³"), 0, 5)]
    temperature_error_c: Annotated[float, q.sensor_error(N_("Temperature sensor's error Δt"))]
    adjacent: Annotated[bool, Flag(N_("Mounted beside the standard"))] = False


class TransferComputer(Computer):
    transfer_error_pct: Annotated[float | None, q.error_limit(N_("Error by a transfer meter δ_ИВКПР"))] = None


class TransferPassport(Standard):
    """It needs no certificate, since appendix Б calibrates it (2.2)."""

    max_flow_m3_h: Annotated[float | None, q.volume_flow(N_("Upper limit of flow"))] = None
    pressure_drop_mpa: Annotated[float | None, q.pressure(N_("Pressure drop ΔP"))] = None
    vapour_pressure_mpa: Annotated[
        float | None, Number(N_("Saturated vapour pressure"), N_("MPa"), 0, 0.5)
    ] = None
    temperature_error_c: Annotated[float, q.sensor_error(N_("Temperature sensor's error Δt"))]
    computer_error_pct: Annotated[float, q.error_limit(N_("Flow computer's error in its K, δ_ИВК"))]
    on_prover: Annotated[bool, Flag(N_("It stands on the prover"))] = False


class TransferMeter(Planned, TransferPassport):
    """Its plan is in t/h, as the Coriolis meter's is."""

    runs: list[CalibrationRun] = []


class Current(Table):
    set_ma: Annotated[float, Number(N_("Current set, mA"), "", 0, 25)]
    read_ma: Annotated[float, Number(N_("Current measured, mA"), "", 0, 25)]


class Frequency(Table):
    set_hz: Annotated[float, Number(N_("Frequency set, Hz"), "", 0, 1e5)]
    read_hz: Annotated[float, Number(N_("Frequency measured, Hz"), "", 0, 1e5)]


class Outputs(Table):
    current_limit_ma: Annotated[
        float | None, Number(N_("Error allowed in the current"), N_("mA"), 1e-4, 1)
    ] = None
    currents: Annotated[list[Current], Rows(N_("Current output"))] = []
    frequencies: Annotated[list[Frequency], Rows(N_("Frequency output"))] = []

    @model_validator(mode="after")
    def _enough_values(self) -> Self:
        settings = {
            "currents": {each.set_ma for each in self.currents},
            "frequencies": {each.set_hz for each in self.frequencies},
        }
        for name, values in settings.items():
            if 0 < len(values) < 3:
                raise FieldProblem(_("set at least three different values (6.3.6)"), name)
        if self.currents and self.current_limit_ma is None:
            raise FieldProblem(_("missing"), "current_limit_ma")
        return self


class Rig(Planned, Outputs, Standard):
    runs: list[Weighing] = []


class Standards(NamedTuple):
    prover: CompactProver
    densitometer: Densitometer
    computer: TransferComputer


class CoriolisJob(ProvingJob):
    procedure: Literal["micro-motion"]
    liquid: Liquid
    meter: Meter
    prover: CompactProver | None = None
    densitometer: Densitometer | None = None
    computer: TransferComputer | None = None
    transfer_meter: TransferMeter | None = None
    rig: Rig | None = None
    reading: PiecewiseReading = PiecewiseReading.model_construct()
    runs: list[CoriolisRun] = []

    @model_validator(mode="after")
    def _tables_suit_the_route(self) -> Self:
        on_rig = self.meter.route == "rig"
        for name in ("rig",) if on_rig else Standards._fields:
            if getattr(self, name) is None:
                raise FieldProblem(_("missing"), name)
        for name in ("runs", "transfer_meter") if on_rig else ("rig",):
            if getattr(self, name):
                raise FieldProblem(
                    _(
                        "does not apply with {ruling}; remove it",
                        ruling=f"meter.route = {self.meter.route or 'prover'}",
                    ),
                    name,
                )
        if not on_rig and self.meter.factor != "kf" and self.meter.configured_k() is None:
            raise FieldProblem(_("missing; give it, or the frequency and its flow"), "meter", "k_factor")
        calibrated = {run.point for run in self.transfer_meter.runs} if self.transfer_meter else set()
        for index, run in enumerate(self.runs):
            if run.transfer_pulses is not None and run.point not in calibrated:
                raise FieldProblem(_("the transfer meter has no runs at this point"), "runs", index, "point")
            if run.transfer_pulses is not None and self.standards().computer.transfer_error_pct is None:
                raise FieldProblem(_("missing"), "computer", "transfer_error_pct")
        return self

    def standards(self) -> Standards:
        """Of any route but the rig's."""
        assert self.prover and self.densitometer and self.computer
        return Standards(self.prover, self.densitometer, self.computer)
