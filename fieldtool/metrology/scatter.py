"""Scatter of repeated runs: its size, its confidence bound, and its outliers."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from statistics import fmean
from typing import NamedTuple

# МИ 1974 table Д.1, by the number of runs.
GRUBBS_TABLE = {3: 1.155, 4: 1.481, 5: 1.715, 6: 1.887, 7: 2.020, 8: 2.126, 9: 2.215, 10: 2.290, 11: 2.355}
LEAST_DEVIATION = 0.001  # Note to (Д.1); in the factor's own unit.


class Outlier(NamedTuple):
    position: int
    statistic: float
    critical: float


def standard_deviation(values: Sequence[float]) -> float:
    """The sample standard deviation, in the values' unit. МИ 1974 (Д.1)."""
    mean = fmean(values)
    return math.sqrt(math.fsum((value - mean) ** 2 for value in values) / (len(values) - 1))


def relative_scatter(values: Sequence[float]) -> float:
    """S in % of the mean. МИ 1974 (12)."""
    return standard_deviation(values) / fmean(values) * 100


def pooled_scatter(points: Sequence[tuple[int, float]]) -> float:
    """S in % of all runs about their points' means, from each n and S_j. МП 0933 (13), (19), (20)."""
    squares = math.fsum((runs - 1) * scatter**2 for runs, scatter in points)
    return math.sqrt(squares / (sum(runs for runs, _scatter in points) - 1))


def find_outlier(values: Sequence[float], least_deviation: float = LEAST_DEVIATION) -> Outlier | None:
    """The value furthest from the mean, if Grubbs' test rejects it. МИ 1974 Д.1–Д.3."""
    if len(values) < min(GRUBBS_TABLE):
        return None
    mean = fmean(values)
    position = max(range(len(values)), key=lambda index: abs(values[index] - mean))
    statistic = abs(values[position] - mean) / max(standard_deviation(values), least_deviation)
    critical = grubbs_critical(len(values))
    return Outlier(position, statistic, critical) if statistic >= critical else None


def grubbs_critical(count: int) -> float:
    """h at the two-sided 5 % level: from table Д.1, or computed past its end."""
    if count in GRUBBS_TABLE:
        return GRUBBS_TABLE[count]
    t = student_quantile(count - 2, 1 - 0.05 / count)
    return round((count - 1) / math.sqrt(count) * math.sqrt(t**2 / (count - 2 + t**2)), 3)


def student_95(freedom: int, printed: Mapping[int, float]) -> float:
    """t at P = 0.95: the document's own table, slips included, or the exact value to three decimals."""
    return printed.get(freedom) or round(student_quantile(freedom, 0.95), 3)


@cache
def student_quantile(freedom: int, confidence: float) -> float:
    """The t that |T| stays under with this probability, by bisection on θ = atan(t/√ν)."""
    low, high = 0.0, math.pi / 2
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _central_probability(freedom, middle) < confidence else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def _central_probability(freedom: int, angle: float) -> float:
    """P(|T| < √ν·tan θ), as the finite series that holds for a whole ν."""
    odd = freedom % 2
    term, series = (math.cos(angle) if odd else 1.0), 0.0
    for power in range(odd, freedom - 1, 2):
        series += term
        term *= (power + 1) / (power + 2) * math.cos(angle) ** 2
    series *= math.sin(angle)
    return 2 / math.pi * (angle + series) if odd else series
