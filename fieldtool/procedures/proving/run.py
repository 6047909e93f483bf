"""One run of a prover as a job describes it."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Table, Words, fields_of
from fieldtool.language import N_, _
from fieldtool.procedures.proving.quantities import density, duration, pressure, pulses, temperature
from fieldtool.procedures.series import PointNumber

Source = Literal["keyboard", "table", "modbus", "simulator"]
SOURCES = {
    "keyboard": N_("keyboard"),
    "table": N_("table"),
    "modbus": N_("flow computer"),
    "simulator": N_("simulator"),
}
MEAN_OF_ENDS = N_("The mean of the prover's inlet and outlet.")


class Run(Table):
    point: PointNumber
    time_s: Annotated[float, duration(N_("Time T"), "T", "Tij", "время", "time")]
    pulses: Annotated[float, pulses(N_("Pulses N"), "N", "Nij", "импульсы", "количество импульсов")]
    passes: Annotated[int | None, Count(N_("Passes averaged"), 1, 100, headings=("l", "проходы"))] = None
    prover_temperature_c: Annotated[
        float, temperature(N_("Prover temperature"), "t ПУ", "t ТПУ", "t КП", hint=MEAN_OF_ENDS)
    ]
    prover_pressure_mpa: Annotated[
        float, pressure(N_("Prover pressure"), "P ПУ", "P ТПУ", "P КП", hint=MEAN_OF_ENDS)
    ]
    rod_temperature_c: Annotated[float | None, temperature(N_("Rod temperature"), "t ст", "t д")] = None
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
    source: Annotated[Source | None, Choice(N_("Source"), SOURCES)] = None
    excluded: Annotated[str | None, Words(N_("Reason for exclusion"), 400, headings=("исключено",))] = None

    @model_validator(mode="after")
    def _density_has_its_conditions(self) -> Self:
        if self.density_kg_m3 is not None:
            self.require("densitometer_temperature_c", "densitometer_pressure_mpa", because="density_kg_m3")
        return self

    def require(self, *names: str, because: str) -> None:
        for name in names:
            if getattr(self, name) is None:
                needing = _(fields_of(type(self))[because].spec.label)
                raise FieldProblem(_("missing; “{needing}” needs it", needing=needing), name)
