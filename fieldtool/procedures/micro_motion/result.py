"""The result of the Micro Motion procedure."""

from collections.abc import Sequence

from fieldtool.procedures.proving.result import ProvedPoint, ProvedRun, ProvingResult, Range
from fieldtool.procedures.result import Computed
from fieldtool.procedures.steps.series import PointResult, SeriesResult


class CoriolisRunResult(ProvedRun):
    """On the rig, `factor` is the rig's mass over the meter's, and only `error_pct` is judged."""

    meter_mass_t: float | None = None
    transfer_factor: float | None = None
    transfer_flow_m3_h: float | None = None
    error_pct: float | None = None


class CalibrationRunResult(ProvedRun):
    """`reference` is in m³, and `flow` in t/h."""

    volume_flow_m3_h: float


class Calibration(ProvingResult):
    """Of the transfer meter. It has a range for each point."""

    runs: Sequence[CalibrationRunResult]


class Means(Computed):
    """At the standard, over all runs."""

    temperature_c: float
    pressure_mpa: float


class CoriolisResult(SeriesResult):
    runs: Sequence[CoriolisRunResult]
    points: Sequence[ProvedPoint | PointResult]
    ranges: Sequence[Range] = []
    means: Means | None = None
    transfer: Calibration | None = None
    transfer_error_pct: float | None = None

    def proved_points(self) -> list[ProvedPoint]:
        return [point for point in self.points if isinstance(point, ProvedPoint)]
