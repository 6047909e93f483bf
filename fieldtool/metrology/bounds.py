"""Error bounds at P = 0.95, and how they combine. All are relative, in %."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

# МИ 1974 table Д.3: Θ/S and Z.
Z_TABLE = (
    (0.5, 0.81), (0.75, 0.77), (1, 0.74), (2, 0.71), (3, 0.73),
    (4, 0.76), (5, 0.78), (6, 0.79), (7, 0.80), (8, 0.81),
)  # fmt: skip


class TotalError(NamedTuple):
    error: float
    z: float | None  # None when one part is negligible and the other stands alone.


def within(value: float, limit: float) -> bool:
    """A value equal to its limit passes, also when binary arithmetic leaves it a last bit above."""
    return abs(value) <= limit or math.isclose(abs(value), limit, rel_tol=1e-12)


def systematic_bound(terms: Iterable[float]) -> float:
    """Θ_Σ = 1.1·√(ΣΘ²). МИ 1974 (17)–(19)."""
    return 1.1 * math.hypot(*terms)


def temperature_bound(expansion: float, *sensor_errors: float) -> float:
    """Θ_t; β in 1/°C, the sensors' error limits in °C. МИ 1974 (20)."""
    return expansion * math.hypot(*sensor_errors) * 100


def total_error(systematic: float, random: float, scatter: float) -> TotalError:
    """δ from Θ_Σ, ε and S. МИ 1974 (27)–(29); under Θ/S = 0.8, where it is silent, δ = ε."""
    if systematic > 8 * scatter or scatter == 0:
        return TotalError(systematic, None)
    ratio = systematic / scatter
    if ratio < 0.8:
        return TotalError(random, None)
    z = z_coefficient(ratio)
    return TotalError(z * (systematic + random), z)


def total_error_of_mean(systematic: float, random: float, scatter: float) -> TotalError:
    """δ = t_Σ·S_Σ from Θ_Σ, ε and S0, with t_Σ in the place of Z. Micro Motion (39)–(42)."""
    alone = total_error(systematic, random, scatter)
    if alone.z is None:
        return alone
    uniform = systematic / 1.1 / math.sqrt(3)  # S_Θ
    coefficient = (random + systematic) / (scatter + uniform)
    return TotalError(coefficient * math.hypot(uniform, scatter), coefficient)


def z_coefficient(ratio: float) -> float:
    """Z for Θ/S from 0.5 to 8, interpolated linearly in table Д.3."""
    for (left, z_left), (right, z_right) in pairwise(Z_TABLE):
        if left <= ratio <= right:
            return z_left + (z_right - z_left) * (ratio - left) / (right - left)
    raise ValueError(f"Θ/S = {ratio} is outside table Д.3")
