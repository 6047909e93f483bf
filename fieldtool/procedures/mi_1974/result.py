"""The result of МИ 1974."""

from collections.abc import Sequence

from fieldtool.procedures.proving.result import ProvedPoint, ProvedRun, ProvingResult, Range
from fieldtool.procedures.result import Computed


class TurbineRunResult(ProvedRun):
    pulses: float
    time_s: float
    frequency_ratio: float | None = None  # f/ν in Hz/cSt.
    frequency_hz: float
    expansion_per_c: float
    compressibility_per_mpa: float
    correction: float  # k_tP of formula (5).


class TurbinePoint(ProvedPoint):
    frequency_ratio: float | None = None


class FittedParabola(Computed):
    """K = a·lg²(f/ν) + b·lg(f/ν) + c between two values of f/ν."""

    a: float
    b: float
    c: float
    ratio_min: float
    ratio_max: float


class TurbineRange(Range):
    parabola: FittedParabola | None = None


class CommonTerms(Computed):
    """The terms of Θ_Σ that every range shares. Formula (17)."""

    prover_pct: float
    volume_pct: float
    temperature_pct: float
    computer_pct: float


class TurbineResult(ProvingResult):
    runs: Sequence[TurbineRunResult]
    points: Sequence[TurbinePoint]
    terms: CommonTerms | None = None
    max_expansion_per_c: float | None = None
    ranges: Sequence[TurbineRange] = []

    def ranges_as(self, role: str) -> list[TurbineRange]:
        return [each for each in self.ranges if each.role == role]
