"""Measurements of totals and factors. 8.3.3 to 8.3.5."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Rows, Table
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.procedures.omni.channels import PERIOD, Taken

MeterKind = Literal["volume", "mass"]
METER_KINDS = {"volume": N_("volumetric"), "mass": N_("mass-measuring")}
HIGHEST_FREQUENCY_HZ = 15_000  # Table 1.
PER_UNIT = N_("Pulses per m³ for a volume meter, per kg for a mass meter.")
K_FACTOR = Number(N_("K-factor in the controller"), "", 1e-4, 1e9, hint=PER_UNIT)
MF = Number(N_("Meter factor MF"), "", 0.01, 100)
FREQUENCY = Number(N_("Frequency"), N_("Hz"), 0.1, HIGHEST_FREQUENCY_HZ)
Temperature = Annotated[float | None, q.temperature(N_("Temperature"))]
Pressure = Annotated[float | None, q.pressure(N_("Pressure"))]
Density = Annotated[float | None, q.density(N_("Density"))]
Amount = Annotated[float | None, Number(N_("Value shown"), "", 0, 1e12)]
TOTAL_KEYS = {
    "volume": "volume_read_m3",
    "standard_volume": "standard_volume_read_m3",
    "net_volume": "net_volume_read_m3",
    "mass": "mass_read_t",
}


class Shown(Table):
    """What the controller showed on an input that was being driven."""

    channel: Annotated[int | None, Count("channel", 1, 999)] = None  # Its place in `analog`.
    densitometer: Annotated[int | None, Count("densitometer", 1, 99)] = None
    applied: Annotated[float, Number(N_("Signal applied"), "", -1e6, 1e6)]
    read: Annotated[float, Number(N_("Value shown"), "", -1e6, 1e6)]


class Row(Taken):
    meter: Annotated[MeterKind, Choice(N_("Meters are"), METER_KINDS)]
    density_kg_m3: Annotated[float, q.density(N_("Density"))]
    period_us: Annotated[float | None, PERIOD] = None
    meter_temperature_c: Temperature = None
    meter_pressure_mpa: Pressure = None
    densitometer_temperature_c: Temperature = None
    densitometer_pressure_mpa: Pressure = None
    prover_density_kg_m3: Density = None
    prover_densitometer_temperature_c: Temperature = None
    prover_densitometer_pressure_mpa: Pressure = None
    temperature_influence_pct_per_c: Annotated[float | None, Number("k_t", "%/°C", 0.01, 0.5)] = None
    pressure_influence_pct_per_mpa: Annotated[float | None, Number("k_P", N_("%/MPa"), 0.01, 1)] = None
    inputs: Annotated[list[Shown], Rows("inputs")] = []


class Amounts(Table):
    volume_read_m3: Amount = None
    standard_volume_read_m3: Amount = None
    net_volume_read_m3: Amount = None
    mass_read_t: Amount = None

    def amounts(self) -> dict[str, float]:
        return {name: value for name, key in TOTAL_KEYS.items() if (value := getattr(self, key)) is not None}


class RunAmounts(Amounts):
    run: Annotated[int, Count(N_("Meter run"), 1, 12)]


class Total(Row, Amounts):
    pulses: Annotated[float, q.pulses(N_("Pulses N"))]
    frequency_hz: Annotated[float | None, FREQUENCY] = None
    k_factors: list[Annotated[float, K_FACTOR]]
    water_pct: Annotated[float | None, Number(N_("Water by volume"), "%", 0, 99)] = None
    runs: Annotated[list[RunAmounts], Rows("runs")] = []  # In the order of `k_factors`.

    @model_validator(mode="after")
    def _has_something_to_judge(self) -> Self:
        if not self.k_factors:
            raise FieldProblem(_("give one K-factor for each meter run"), "k_factors")
        if not self.amounts():
            raise FieldProblem(_("give at least one of {names}", names=", ".join(TOTAL_KEYS.values())))
        if self.runs and len(self.runs) != len(self.k_factors):
            raise FieldProblem(_("give one K-factor for each meter run"), "runs")
        return self

    def split(self, amount: float) -> list[float]:
        """Each run's part of an amount, given that all of them took the same pulses."""
        whole = sum(1 / factor for factor in self.k_factors)
        return [amount / factor / whole for factor in self.k_factors]


class Proving(Row):
    pulses: Annotated[float, q.pulses(N_("Pulses N"))]
    frequency_hz: Annotated[float | None, FREQUENCY] = None
    run: Annotated[int | None, Count(N_("Meter run"), 1, 12)] = None
    prover_temperature_c: Temperature = None
    prover_pressure_mpa: Pressure = None
    rod_temperature_c: Temperature = None
    k_factor: Annotated[float | None, K_FACTOR] = None
    k_read: Amount = None
    mf_read: Amount = None

    @model_validator(mode="after")
    def _has_something_to_judge(self) -> Self:
        if self.k_read is None and self.mf_read is None:
            raise FieldProblem(_("give at least one of {names}", names="k_read, mf_read"))
        if self.mf_read is not None and self.k_factor is None:
            raise FieldProblem(_("missing; a meter factor needs it"), "k_factor")
        return self


class Comparison(Row):
    master: Annotated[MeterKind, Choice(N_("Master meter"), METER_KINDS)]
    run: Annotated[int | None, Count(N_("Meter run"), 1, 12)] = None
    frequency_hz: Annotated[float, FREQUENCY]
    master_frequency_hz: Annotated[float, FREQUENCY]
    k_factor: Annotated[float, K_FACTOR]
    master_k_factor: Annotated[float, K_FACTOR]
    master_mf: Annotated[float, MF]
    master_temperature_c: Temperature = None
    master_pressure_mpa: Pressure = None
    mf_read: Annotated[float, Number(N_("Value shown"), "", 0, 1e12)]
