"""How oil expands and compresses, by Р 50.2.076. Densities are in kg/m³."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

from fieldtool.errors import InputError
from fieldtool.language import _, written

Product = Literal["crude", "refined", "lube"]


class Group(NamedTuple):
    """A row of the K table, for low ≤ ρ15 < high."""

    low: float
    high: float
    k0: float
    k1: float
    k2: float


GROUPS: dict[Product, tuple[Group, ...]] = {
    "crude": (Group(611.2, 1163.8, 613.9723, 0, 0),),
    "refined": (
        Group(611.2, 770.9, 346.4228, 0.43884, 0),  # petrols
        Group(770.9, 788.0, 2690.7440, 0, -0.0033762),  # between petrols and kerosenes
        Group(788.0, 838.7, 594.5418, 0, 0),  # jet fuels and kerosenes
        Group(838.7, 1163.9, 186.9696, 0.4862, 0),  # diesel and fuel oils
    ),
    "lube": (Group(801.3, 1163.9, 0, 0.6278, 0),),
}
CONVERGED_KG_M3 = 0.01
MOST_SUBSTITUTIONS = 100


@dataclass(frozen=True)
class Oil:
    product: Product
    density_15: float

    @classmethod
    def observed(cls, product: Product, density: float, temperature: float, pressure: float) -> Self:
        """The oil that has this density at this temperature and pressure."""
        density_15 = _substitute(product, density, temperature, pressure)
        low, high = GROUPS[product][0].low, GROUPS[product][-1].high
        if not low <= density_15 < high:
            raise InputError(
                _(
                    "density {density} kg/m³ is {reduced} kg/m³ at 15 °C; the product allows {low} to {high}",
                    density=written(density),
                    reduced=written(round(density_15, 1)),
                    low=written(low),
                    high=written(high),
                )
            )
        return cls(product, density_15)

    @property
    def expansion_15(self) -> float:
        """α15 = (K0 + K1·ρ15)/ρ15² + K2, in 1/°C."""
        groups = GROUPS[self.product]
        group = next((group for group in groups if self.density_15 < group.high), groups[-1])
        return (group.k0 + group.k1 * self.density_15) / self.density_15**2 + group.k2

    def expansion(self, temperature: float) -> float:
        """β = α15 + 1.6·α15²·(t − 15), in 1/°C."""
        alpha = self.expansion_15
        return alpha + 1.6 * alpha**2 * (temperature - 15)

    def compressibility(self, temperature: float) -> float:
        """γ in 1/MPa."""
        density_term = (0.87096e6 + 4.2092e3 * temperature) / self.density_15**2
        return 1e-3 * math.exp(-1.62080 + 0.00021592 * temperature + density_term)

    def temperature_factor(self, temperature: float) -> float:
        """CTL: the volume at 15 °C over the volume at this temperature."""
        growth = self.expansion_15 * (temperature - 15)
        return math.exp(-growth * (1 + 0.8 * growth))

    def pressure_factor(self, temperature: float, pressure: float) -> float:
        """CPL = 1/(1 − γ·P): the volume at zero gauge pressure over the volume at this one."""
        return 1 / (1 - self.compressibility(temperature) * pressure)

    def volume_factor(self, temperature: float, pressure: float) -> float:
        """CTL·CPL."""
        return self.temperature_factor(temperature) * self.pressure_factor(temperature, pressure)


def _substitute(product: Product, density: float, temperature: float, pressure: float) -> float:
    """ρ15 by successive substitution, choosing the group anew at each step."""
    steps = [density]
    for _attempt in range(MOST_SUBSTITUTIONS):
        steps.append(density / Oil(product, steps[-1]).volume_factor(temperature, pressure))
        if abs(steps[-1] - steps[-2]) <= CONVERGED_KG_M3:
            return steps[-1]
        if steps[-1] < GROUPS[product][0].low / 2:  # Far off the table, where γ would overflow.
            return steps[-1]
    # α15 jumps between groups, so near a boundary the steps can straddle it for ever.
    cycle = steps[MOST_SUBSTITUTIONS // 2 :]
    for group in GROUPS[product][1:]:
        if min(cycle) <= group.low <= max(cycle):
            return group.low
    raise InputError(
        _(
            "density {density} kg/m³ at {temperature} °C cannot be reduced to 15 °C; check both",
            density=written(density),
            temperature=written(temperature),
        )
    )
