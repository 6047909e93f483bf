"""One run of a prover as a job describes it."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Table, Words, fields_of
from fieldtool.fields.quantities import density, duration, pressure, pulses, temperature, volume_flow
from fieldtool.language import N_, _
from fieldtool.procedures.steps.series import PointNumber

Source = Literal["keyboard", "table", "modbus", "simulator"]
SOURCES = {
    "keyboard": N_("keyboard"),
    "table": N_("table"),
    "modbus": N_("flow computer"),
    "simulator": N_("simulator"),
}
MEAN_OF_ENDS = N_("The mean of the prover's inlet and outlet.")
PROVER_TEMPERATURE = temperature(N_("Prover temperature"), "t ПУ", "t ТПУ", "t КП", hint=MEAN_OF_ENDS)
PROVER_PRESSURE = pressure(N_("Prover pressure"), "P ПУ", "P ТПУ", "P КП", hint=MEAN_OF_ENDS)
ROD_TEMPERATURE = temperature(N_("Rod temperature"), "t ст", "t д")
DETECTORS = Words(N_("Detectors"), 12, hint=N_("The piston's path, such as 1-2 or 1-3-1."), headings=("Д",))
Origin = Annotated[Source | None, Choice(N_("Source"), SOURCES)]
Exclusion = Annotated[str | None, Words(N_("Reason for exclusion"), 400, headings=("исключено",))]
RunTime = Annotated[float, duration(N_("Time T"), "T", "Tij", "время", "time")]


class Measurement(Table):
    """A count of the meter's pulses, whichever standard it is compared with."""

    point: PointNumber
    time_s: RunTime
    pulses: Annotated[float, pulses(N_("Pulses N"), "N", "Nij", "импульсы", "количество импульсов")]
    passes: Annotated[int | None, Count(N_("Passes averaged"), 1, 100, headings=("l", "проходы"))] = None
    density_kg_m3: Annotated[float | None, density(N_("Density"), "ρ", "ρ ПП")] = None
    densitometer_temperature_c: Annotated[
        float | None, temperature(N_("Densitometer temperature"), "t ПП")
    ] = None
    densitometer_pressure_mpa: Annotated[float | None, pressure(N_("Densitometer pressure"), "P ПП")] = None
    water_pct: Annotated[float | None, Number(N_("Water by volume"), "%", 0, 100, headings=("W",))] = None
    temperature_change_c: Annotated[
        float | None, Number(N_("Temperature change in the run"), "°C", -50, 50, headings=("Δt",))
    ] = None
    flow_change_pct: Annotated[
        float | None, Number(N_("Largest swing of flow in the run"), "%", -1000, 1000, headings=("ΔQ",))
    ] = None
    source: Origin = None
    excluded: Exclusion = None

    @model_validator(mode="after")
    def _density_has_its_conditions(self) -> Self:
        if self.density_kg_m3 is not None:
            self.require("densitometer_temperature_c", "densitometer_pressure_mpa", because="density_kg_m3")
        return self

    def densitometer(self) -> tuple[float, float, float]:
        """Density, temperature and pressure, for a run that the job has checked to have them."""
        density, temperature, pressure = (
            self.density_kg_m3,
            self.densitometer_temperature_c,
            self.densitometer_pressure_mpa,
        )
        assert density is not None and temperature is not None and pressure is not None
        return density, temperature, pressure

    def require(self, *names: str, because: str) -> None:
        for name in names:
            if getattr(self, name) is None:
                needing = _(fields_of(type(self))[because].spec.label)
                raise FieldProblem(_("missing; “{needing}” needs it", needing=needing), name)


class Run(Measurement):
    """One passage of a prover's piston, or the mean of several."""

    detectors: Annotated[str | None, DETECTORS] = None
    prover_temperature_c: Annotated[float, PROVER_TEMPERATURE]
    prover_pressure_mpa: Annotated[float, PROVER_PRESSURE]
    rod_temperature_c: Annotated[float | None, ROD_TEMPERATURE] = None


class VolumeRun(Run):
    meter_temperature_c: Annotated[float, temperature(N_("Meter temperature"), "t ПР", "t ТПР", "tij")]
    meter_pressure_mpa: Annotated[float, pressure(N_("Meter pressure"), "P ПР", "P ТПР", "Pij")]
    meter_flow_m3_h: Annotated[float | None, volume_flow(N_("Flow shown by the meter"), "Q ПР")] = None
