"""Vibrating densitometers: τ in µs, t in °C, p in bar gauge, ρ in kg/m³."""

from collections.abc import Callable
from typing import NamedTuple


class Solartron(NamedTuple):
    k0: float
    k1: float
    k2: float
    k18: float
    k19: float
    k20a: float
    k20b: float
    k21a: float
    k21b: float

    def density(self, period: float, temperature: float, pressure: float) -> float:
        """The period's polynomial, corrected for temperature and then for pressure."""
        raw = self.k0 + self.k1 * period + self.k2 * period**2
        warm = raw * (1 + self.k18 * (temperature - 20)) + self.k19 * (temperature - 20)
        k20, k21 = self.k20a + self.k20b * pressure, self.k21a + self.k21b * pressure
        return warm * (1 + k20 * pressure) + k21 * pressure


class Sarasota(NamedTuple):
    d0: float
    k: float
    t0: float
    tcoef: float
    tcal: float
    pcoef: float
    pcal: float

    def density(self, period: float, temperature: float, pressure: float) -> float:
        """ρ = D0·x·(2 + K·x), where x is the period's excess over that of the empty tube."""
        empty = self.t0 + self.tcoef * (temperature - self.tcal) + self.pcoef * (pressure - self.pcal)
        excess = (period - empty) / empty
        return self.d0 * excess * (2 + self.k * excess)


def period_for(density: float, curve: Callable[[float], float], low: float, high: float) -> float | None:
    """The period between `low` and `high` at which the curve rises through this density, if there is one."""
    if not curve(low) <= density <= curve(high):
        return None
    while high - low > 1e-7:
        middle = (low + high) / 2
        low, high = (middle, high) if curve(middle) < density else (low, middle)
    return low
