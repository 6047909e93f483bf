"""What the calculations of the proving procedures return."""

from collections.abc import Sequence
from typing import Literal

from fieldtool.metrology.bounds import within
from fieldtool.procedures.result import Computed
from fieldtool.procedures.steps.series import PointResult, RunResult, SeriesResult

Role = Literal["working", "control"]


class ProvedRun(RunResult):
    frequency_hz: float | None = None  # Only a weighing has neither.
    expansion_per_c: float | None = None  # β of the liquid.


class ProvedPoint(PointResult):
    frequency_hz: float
    flow_min: float  # Of single runs.
    flow_max: float
    max_expansion_per_c: float
    student: float | None = None


class Range(Computed):
    """The whole range, a subrange, or one point of a control meter."""

    role: Role
    points: list[int]
    flow_min: float
    flow_max: float
    factor: float | None = None
    s_pct: float
    student: float
    random_pct: float
    approximation_pct: float
    zero_pct: float | None = None
    terms: dict[str, float]  # Of Θ_Σ, in %.
    systematic_pct: float
    z: float | None = None  # The coefficient that joins the two parts; None where one stands alone.
    error_pct: float
    limit_pct: float

    @property
    def passed(self) -> bool:
        return within(self.error_pct, self.limit_pct)


class ProvingResult(SeriesResult):
    points: Sequence[ProvedPoint]
    ranges: Sequence[Range] = []
