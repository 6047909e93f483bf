"""The liquid's corrections. Appendices А and Ж; densities in kg/m³, pressures in MPa."""

import math
from dataclasses import dataclass
from typing import Self

from fieldtool.errors import InputError
from fieldtool.language import _, written
from fieldtool.metrology.liquid import CONVERGED_KG_M3, MOST_SUBSTITUTIONS, Group, Oil, Product

# Table A.2, the columns for °C.
GROUPS: dict[Product, tuple[Group, ...]] = {
    "crude": (Group(610.6, 1163.5, 613.9723, 0, 0),),
    "refined": (
        Group(610.6, 770.3520, 346.4228, 0.4388, 0),
        Group(770.3520, 787.5195, 2680.3206, 0, -0.00336312),
        Group(787.5195, 838.3127, 594.5418, 0, 0),
        Group(838.3127, 1163.5, 186.9696, 0.48618, 0),
    ),
    "lube": (Group(800.9, 1163.5, 0, 0.6278, 0),),
}
MOST_SQUEEZE = 0.5  # (A.3) has a pole at 1.


def temperature_factor(expansion: float, rise: float) -> float:
    """VCF; α in 1/°C, the rise over the standard temperature in °C. (A.1) of appendix А."""
    return math.exp(-expansion * rise * (1 + 0.8 * expansion * rise))


@dataclass(frozen=True)
class Sample:
    product: Product
    density_15: float
    vapour_pressure: float

    @classmethod
    def observed(
        cls, product: Product, vapour: float, density: float, temperature: float, pressure: float
    ) -> Self:
        """(Ж.1). Table 4 asks for the very ends of table A.2, so a result beyond them stands."""
        steps = [density]
        while len(steps) <= MOST_SUBSTITUTIONS and steps[-1] > GROUPS[product][0].low / 2:
            guess = cls(product, steps[-1], vapour)
            by_temperature = temperature_factor(guess.expansion_at(steps[-1]), temperature - 15)
            steps.append(density / by_temperature / guess.pressure_factor(temperature, pressure))
            if abs(steps[-1] - steps[-2]) <= CONVERGED_KG_M3:
                return cls(product, steps[-1], vapour)
        cycle = steps[MOST_SUBSTITUTIONS // 2 :]
        for group in GROUPS[product][1:]:  # α jumps between groups, and the steps can straddle the jump.
            if cycle and min(cycle) <= group.low <= max(cycle):
                return cls(product, group.low, vapour)
        raise InputError(
            _(
                "density {density} kg/m³ at {temperature} °C cannot be reduced to 15 °C; check both",
                density=written(density),
                temperature=written(temperature),
            )
        )

    def expansion_at(self, base_density: float) -> float:
        """α in 1/°C, with the constants of ρ15's group. (A.2) of appendix А."""
        groups = GROUPS[self.product]
        group = next((group for group in groups if self.density_15 < group.high), groups[-1])
        return (group.k0 + group.k1 * base_density) / base_density**2 + group.k2

    def density_at(self, temperature: float) -> float:
        """At zero gauge pressure."""
        return self.density_15 * temperature_factor(self.expansion_at(self.density_15), temperature - 15)

    def compressibility(self, temperature: float) -> float:
        """F in 1/MPa. (A.4) of appendix А, which is also the formula of Р 50.2.076."""
        return Oil(self.product, self.density_15).compressibility(temperature)

    def pressure_factor(self, temperature: float, pressure: float) -> float:
        """CPL. (A.3) of appendix А."""
        squeeze = (pressure - self.vapour_pressure) * self.compressibility(temperature)
        if squeeze > MOST_SQUEEZE:
            raise InputError(
                _("no oil is this compressible; check the density, the temperatures and the pressures")
            )
        return 1 / (1 - squeeze)

    def temperature_influence(self, temperature: float) -> float:
        """k_t = 100·β in %/°C, which table Б.1 tabulates."""
        alpha = self.expansion_at(self.density_15)
        return 100 * (alpha + 1.6 * alpha**2 * (temperature - 15))

    def pressure_influence(self, temperature: float) -> float:
        """k_P = 100·F in %/MPa, which table Б.2 tabulates."""
        return 100 * self.compressibility(temperature)
