"""How the water in oil expands and compresses. Petrolsoft manual, appendix 2, step 2."""

from itertools import pairwise

WATER_EXPANSION = 2.6e-4  # 1/°C, for a little water.
WATER_COMPRESSIBILITY = 49.1e-5  # 1/MPa.
LITTLE_WATER_PCT = 5

# Table А.1, extended to fresh water: density at 20 °C in kg/m³, and chloride salts in % by mass.
SALTS_TABLE = (
    (998.2, 0), (1012, 2), (1026, 4), (1041, 6), (1055, 8), (1070, 10), (1085, 12),
    (1101, 14), (1116, 16), (1132, 18), (1148, 20), (1164, 22), (1180, 24), (1197, 26),
)  # fmt: skip


def salt_content(density: float) -> float:
    """W in % by mass, for formation water of this density in kg/m³ at 20 °C."""
    for (left, at_left), (right, at_right) in pairwise(SALTS_TABLE):
        if left <= density <= right:
            return at_left + (at_right - at_left) * (density - left) / (right - left)
    raise ValueError(f"{density} kg/m³ is outside table А.1")


def brine_expansion(temperature: float, salts: float) -> float:
    """β = (CTL(t) − CTL(20))/(CTL(20)·(20 − t)) in 1/°C; `salts` in % by mass.

    CTL is the cubic 1 − a·d − b·d² + c·d³ in d = t − 15, so the quotient divides out and holds at 20 °C too.
    """
    a = 1.8526e-4 + 1.2882e-5 * salts
    b = 4.1151e-6 - 1.4464e-7 * salts
    c = 7.1926e-9 - 1.3085e-10 * salts
    d, base = temperature - 15, 20 - 15
    at_base = 1 - a * base - b * base**2 + c * base**3
    return (a + b * (d + base) - c * (d**2 + d * base + base**2)) / at_base


def blend(of_oil: float, of_water: float, water_pct: float) -> float:
    """β or γ of watered oil; the water in % by volume."""
    return of_oil * (1 - water_pct / 100) + of_water * water_pct / 100
