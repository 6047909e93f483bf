"""Water, salts and solids in oil, and the error that they add to its net mass."""

import math
from collections.abc import Iterable


def water_mass_pct(volume_pct: float, water_density: float, oil_density: float) -> float:
    """Water, or its error, from % by volume to % by mass; densities in kg/m³. МП 0933 (40), (42)."""
    return volume_pct * water_density / oil_density


def salts_mass_pct(concentration: float, oil_density: float) -> float:
    """Chloride salts, or their error, from mg/dm³ to % by mass; density in kg/m³. МП 0933 (41), (43)."""
    return 0.1 * concentration / oil_density


def laboratory_error(reproducibility: float, repeatability: float) -> float:
    """The error of a mean of two results, in their unit. МП 0933 (44), whose ½ belongs with r²."""
    return math.sqrt((reproducibility**2 - 0.5 * repeatability**2) / 2)


def ballast_error(shares: Iterable[float], errors: Iterable[float]) -> float:
    """The ballast's term of МП 0933 (39) in %, from its shares by mass and their absolute errors, in %."""
    return math.hypot(*errors) / (1 - sum(shares) / 100)
