"""The result of МИ 1974."""

from collections.abc import Sequence
from typing import Literal

from fieldtool.metrology.bounds import within
from fieldtool.procedures.result import Computed
from fieldtool.procedures.series import PointResult, RunResult, SeriesResult


class TurbineRunResult(RunResult):
    pulses: float
    time_s: float
    frequency_hz: float
    frequency_ratio: float | None = None  # f/ν in Hz/cSt.
    expansion_per_c: float
    compressibility_per_mpa: float
    correction: float  # k_tP of formula (5).


class TurbinePoint(PointResult):
    frequency_hz: float
    frequency_ratio: float | None = None
    student: float | None = None


class FittedParabola(Computed):
    """K = a·lg²(f/ν) + b·lg(f/ν) + c between two values of f/ν."""

    a: float
    b: float
    c: float
    ratio_min: float
    ratio_max: float


class Range(Computed):
    """The whole range, a subrange, or one point of a control meter."""

    role: Literal["working", "control"]
    points: list[int]
    flow_min: float
    flow_max: float
    factor: float | None = None
    parabola: FittedParabola | None = None
    s_pct: float
    random_pct: float
    approximation_pct: float
    systematic_pct: float
    z: float | None = None
    error_pct: float
    limit_pct: float

    @property
    def passed(self) -> bool:
        return within(self.error_pct, self.limit_pct)


class CommonTerms(Computed):
    """The terms of Θ_Σ that every range shares. Formula (17)."""

    prover_pct: float
    volume_pct: float
    temperature_pct: float
    computer_pct: float


class TurbineResult(SeriesResult):
    runs: Sequence[TurbineRunResult]
    points: Sequence[TurbinePoint]
    terms: CommonTerms | None = None
    max_expansion_per_c: float | None = None
    ranges: list[Range] = []

    def ranges_as(self, role: str) -> list[Range]:
        return [each for each in self.ranges if each.role == role]
