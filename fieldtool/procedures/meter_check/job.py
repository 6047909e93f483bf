"""The job of a meter check (КМХ)."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Table, When, fields_of
from fieldtool.language import N_, _
from fieldtool.procedures.archive.period import MOST_LINES
from fieldtool.procedures.meter_check.run import CheckRun
from fieldtool.procedures.particulars import Instrument, Standard
from fieldtool.procedures.procedure import Job
from fieldtool.procedures.proving.prover import Prover
from fieldtool.procedures.proving.tables import SampledLiquid

Quantity = Literal["mass", "volume"]
DEFAULT_LIMITS_PCT: dict[Quantity, float] = {"mass": 0.25, "volume": 0.15}  # The manual states none.
AMOUNTS: dict[Quantity, str] = {"mass": "mass_t", "volume": "volume_m3"}
AT_DENSITOMETER = ("density_kg_m3", "densitometer_temperature_c", "densitometer_pressure_mpa")
LINE = Count(N_("Line No."), 1, MOST_LINES)


class Method(Table):
    against: Annotated[
        Literal["control", "prover"],
        Choice(N_("Check against"), {"control": N_("the control meter"), "prover": N_("the prover")}),
    ] = "control"
    quantity: Annotated[
        Quantity | None, Choice(N_("The meter measures"), {"mass": N_("mass"), "volume": N_("volume")})
    ] = None
    runs: Annotated[int | None, Count(N_("Number of runs"), 1, 100)] = None
    duration_s: Annotated[
        float | None, Number(N_("Duration of a run"), N_("s"), 1, 36_000, when=When("against", "control"))
    ] = None
    interval_months: Annotated[
        int, Count(N_("Months to the next check"), 1, 12, hint=N_("From the system's operating instruction."))
    ] = 1


class Limits(Table):
    error_pct: Annotated[
        float | None,
        Number(
            N_("Limit of each run's error"),
            "%",
            0.001,
            5,
            hint=N_("Left empty, it is 0.25 % for a mass meter and 0.15 % for a volume meter."),
        ),
    ] = None


class WorkingMeter(Instrument):
    line: Annotated[int | None, LINE] = None
    k_factor: Annotated[
        float | None,
        Number(
            N_("K-factor now in use"),
            "",
            0.001,
            1e10,
            hint=N_("Pulses per m³ or per tonne, as the flow computer applies it at this flow."),
        ),
    ] = None
    installed_mf: Annotated[
        float | None,
        Number(
            N_("MF now in the transmitter"),
            "",
            0.5,
            2,
            hint=N_("Only if the meter is verified by MF. Its history then follows MF instead of K."),
        ),
    ] = None


class ControlMeter(Standard):
    line: Annotated[int | None, LINE] = None


class CheckJob(Job):
    procedure: Literal["meter-check"]
    method: Method = Method.model_construct()
    limits: Limits = Limits.model_construct()
    meter: WorkingMeter = WorkingMeter.model_construct()
    control: ControlMeter = ControlMeter.model_construct()
    prover: Prover | None = None
    liquid: SampledLiquid | None = None
    runs: list[CheckRun] = []

    @property
    def by_prover(self) -> bool:
        return self.method.against == "prover"

    @property
    def quantity(self) -> Quantity:
        """As stated, or else as the runs give it."""
        has_volumes = any(run.meter_volume_m3 is not None and run.meter_mass_t is None for run in self.runs)
        return self.method.quantity or ("volume" if has_volumes else "mass")

    @property
    def limit_pct(self) -> float:
        return self.limits.error_pct or DEFAULT_LIMITS_PCT[self.quantity]

    @property
    def needs_liquid(self) -> bool:
        return self.by_prover or self.quantity == "volume"

    def run_fields(self) -> dict[str, bool]:
        """The values of a run by this method, each with whether it must be there."""
        amount, is_volume = AMOUNTS[self.quantity], self.quantity == "volume"
        standard = self.method.against
        counts = ("pulses",) if self.by_prover else (f"meter_{amount}", f"control_{amount}")
        fields = {"time_s": False} | dict.fromkeys(counts, True)
        fields |= dict.fromkeys(("meter_temperature_c", "meter_pressure_mpa"), is_volume)
        fields |= dict.fromkeys((f"{standard}_temperature_c", f"{standard}_pressure_mpa"), self.needs_liquid)
        if self.prover and self.prover.kind == "compact":
            fields["rod_temperature_c"] = True
        if self.needs_liquid:
            has_sample = bool(self.liquid and self.liquid.lab_density_kg_m3)
            fields |= dict.fromkeys(AT_DENSITOMETER, not has_sample)
        return fields

    @model_validator(mode="after")
    def _suits_its_method(self) -> Self:
        if self.by_prover != (self.prover is not None):
            raise FieldProblem(_("it goes with method.against = prover, and only with that"), "prover")
        if self.by_prover and self.method.quantity is None:
            raise FieldProblem(_("missing; a check against the prover needs it"), "method", "quantity")
        if self.by_prover and self.meter.k_factor is None:
            raise FieldProblem(_("missing; a check against the prover needs it"), "meter", "k_factor")
        if self.needs_liquid and self.liquid is None:
            raise FieldProblem(_("missing; volumes cannot be reduced without it"), "liquid")
        needed = [name for name, is_needed in self.run_fields().items() if is_needed]
        for index, run in enumerate(self.runs):
            for name in (*needed, *(AT_DENSITOMETER if run.density_kg_m3 and self.needs_liquid else ())):
                if getattr(run, name) is None:
                    raise FieldProblem(fields_of(CheckRun)[name].missing(), "runs", index, name)
        return self
