"""The three kinds of run: against the compact prover, against the transfer meter, and on the weighing rig."""

from typing import Annotated, Self

from pydantic import model_validator

from fieldtool.fields import Number, Table
from fieldtool.fields import quantities as q
from fieldtool.language import N_
from fieldtool.procedures.proving.coriolis import DENSITY, METER_FLOW
from fieldtool.procedures.proving.run import (
    PROVER_PRESSURE,
    PROVER_TEMPERATURE,
    ROD_TEMPERATURE,
    Exclusion,
    Measurement,
    Origin,
    RunTime,
    VolumeRun,
)
from fieldtool.procedures.steps.series import PointNumber

AT_TRANSFER = ("transfer_temperature_c", "transfer_pressure_mpa")
AT_COMPACT_PROVER = ("prover_temperature_c", "prover_pressure_mpa", "rod_temperature_c")


class CoriolisRun(Measurement):
    """It is against the transfer meter if it has that meter's pulses."""

    density_kg_m3: Annotated[float, DENSITY]
    prover_temperature_c: Annotated[float | None, PROVER_TEMPERATURE] = None
    prover_pressure_mpa: Annotated[float | None, PROVER_PRESSURE] = None
    rod_temperature_c: Annotated[float | None, ROD_TEMPERATURE] = None
    transfer_pulses: Annotated[float | None, q.pulses(N_("Transfer meter's pulses"), "N ПР")] = None
    transfer_temperature_c: Annotated[
        float | None, q.temperature(N_("Transfer meter's temperature"), "t ПР")
    ] = None
    transfer_pressure_mpa: Annotated[float | None, q.pressure(N_("Transfer meter's pressure"), "P ПР")] = None
    meter_flow_t_h: Annotated[float | None, METER_FLOW] = None

    @model_validator(mode="after")
    def _has_one_standard(self) -> Self:
        if self.transfer_pulses is None:
            self.require(*AT_COMPACT_PROVER, because="pulses")
        else:
            self.require(*AT_TRANSFER, because="transfer_pulses")
        return self

    def at_standard(self) -> tuple[float, float]:
        """Temperature and pressure."""
        names = AT_COMPACT_PROVER if self.transfer_pulses is None else AT_TRANSFER
        return getattr(self, names[0]), getattr(self, names[1])


class CalibrationRun(VolumeRun):
    """Appendix Б: `pulses` and `meter_*` are the transfer meter's."""

    density_kg_m3: Annotated[float, DENSITY]
    rod_temperature_c: Annotated[float, ROD_TEMPERATURE]


class Weighing(Table):
    point: PointNumber
    time_s: RunTime
    meter_mass_t: Annotated[float, Number(N_("Mass by the meter"), N_("t"), 1e-6, 1000, headings=("M СРМ",))]
    rig_mass_t: Annotated[float, Number(N_("Mass by the rig"), N_("t"), 1e-6, 1000, headings=("M ПУ",))]
    source: Origin = None
    excluded: Exclusion = None
