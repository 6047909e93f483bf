"""One run of a meter check. Which values it needs depends on the method."""

from typing import Annotated

from fieldtool.fields import Choice, Number, Table, Words
from fieldtool.fields import quantities as q
from fieldtool.language import N_
from fieldtool.procedures.proving.run import SOURCES, Source


def _amount(label: str, unit: str, least: float, *headings: str) -> Number:
    return Number(label, unit, least, 100_000, headings=headings)


class CheckRun(Table):
    """A working meter that counts nothing has failed; a control meter that counts nothing proves nothing."""

    time_s: Annotated[float | None, q.duration(N_("Time T"), "T", "время", "time")] = None
    meter_mass_t: Annotated[
        float | None, _amount(N_("Mass by the working meter"), N_("t"), 0, "масса РР", "M РР")
    ] = None
    control_mass_t: Annotated[
        float | None, _amount(N_("Mass by the control meter"), N_("t"), 1e-6, "масса КР", "M КР")
    ] = None
    meter_volume_m3: Annotated[
        float | None, _amount(N_("Volume by the working meter"), N_("m³"), 0, "объём РР", "V РР")
    ] = None
    control_volume_m3: Annotated[
        float | None, _amount(N_("Volume by the control meter"), N_("m³"), 1e-6, "объём КР", "V КР")
    ] = None
    pulses: Annotated[float | None, q.pulses(N_("Pulses N"), "N", "импульсы")] = None
    meter_temperature_c: Annotated[
        float | None, q.temperature(N_("Meter temperature"), "t РР", "темп. РР", "t ПР")
    ] = None
    meter_pressure_mpa: Annotated[
        float | None, q.pressure(N_("Meter pressure"), "P РР", "давл. РР", "P ПР")
    ] = None
    control_temperature_c: Annotated[
        float | None, q.temperature(N_("Control meter's temperature"), "t КР", "темп. КР")
    ] = None
    control_pressure_mpa: Annotated[
        float | None, q.pressure(N_("Control meter's pressure"), "P КР", "давл. КР")
    ] = None
    prover_temperature_c: Annotated[
        float | None, q.temperature(N_("Prover temperature"), "t ПУ", "t ТПУ")
    ] = None
    prover_pressure_mpa: Annotated[float | None, q.pressure(N_("Prover pressure"), "P ПУ", "P ТПУ")] = None
    rod_temperature_c: Annotated[float | None, q.temperature(N_("Rod temperature"), "t ст")] = None
    density_kg_m3: Annotated[float | None, q.density(N_("Density"), "ρ", "ρ ПП")] = None
    densitometer_temperature_c: Annotated[
        float | None, q.temperature(N_("Densitometer temperature"), "t ПП")
    ] = None
    densitometer_pressure_mpa: Annotated[float | None, q.pressure(N_("Densitometer pressure"), "P ПП")] = None
    source: Annotated[Source | None, Choice(N_("Source"), SOURCES)] = None
    excluded: Annotated[str | None, Words(N_("Reason for exclusion"), 400, headings=("исключено",))] = None
