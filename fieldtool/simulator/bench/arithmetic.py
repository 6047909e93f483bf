"""The simulated controller's own sums, in bar and 32-bit floats. They share no code with the verifier's."""

import math
from typing import NamedTuple

from fieldtool.simulator.bench.memory import Densitometer, Memory, Prover
from fieldtool.simulator.bench.single import Single, exp

BAR = {"bar": 1, "kPa": 0.01, "kgf/cm2": 0.980665, "MPa": 10}
# From the highest density down: the least ρ15 of the group, then K0, K1 and K2.
CONSTANTS: dict[str, list[tuple[float, float, float, float]]] = {
    "crude": [(0, 613.9723, 0, 0)],
    "lube": [(0, 0, 0.6278, 0)],
    "refined": [
        (838.3127, 186.9696, 0.48618, 0),
        (787.5195, 594.5418, 0, 0),
        (770.352, 2680.3206, 0, -0.00336312),
        (0, 346.4228, 0.4388, 0),
    ],
}


class At(NamedTuple):
    celsius: Single
    bar: Single


def platinum_celsius(ohms: Single) -> Single:
    """The quadratic of IEC 60751, inverted; its quartic term is under 0.03 °C down to −50 °C."""
    rise = ohms / 100 - 1
    return 2 * rise / (3.9083e-3 + Single(math.sqrt(3.9083e-3**2 - 4 * 5.775e-7 * rise)))


def vibrating_density(sensor: Densitometer, period: Single, at: At) -> Single:
    if sensor.kind == "sarasota":
        resting = (
            sensor.t0 + (at.celsius - sensor.tcal) * sensor.tcoef + (at.bar - sensor.pcal) * sensor.pcoef
        )
        stretch = period / resting - 1
        return stretch * (stretch * sensor.k + 2) * sensor.d0
    density = (period * sensor.k2 + sensor.k1) * period + sensor.k0
    density += (density * sensor.k18 + sensor.k19) * (at.celsius - 20)
    return (
        density
        + ((at.bar * sensor.k20b + sensor.k20a) * density + at.bar * sensor.k21b + sensor.k21a) * at.bar
    )


def prover_volume(prover: Prover, at: At, rod_celsius: Single) -> Single:
    warmer = at.celsius - prover.base_temperature_c
    steel = 1 + warmer * (3 * prover.expansion_per_c + prover.area_expansion_per_c)
    steel *= 1 + (rod_celsius - prover.base_temperature_c) * prover.rod_expansion_per_c
    strain = (at.bar / 10 - prover.base_pressure_mpa) / prover.elasticity_mpa
    return steel * (1 + strain * prover.diameter_mm / prover.wall_mm) * prover.volume_m3


class Product:
    """The liquid as an algorithm of API MPMS 11.1 sees it."""

    def __init__(self, memory: Memory, density: Single, at: At) -> None:
        """The 2007 algorithm goes by this flowing density; the older one by the product's properties."""
        self._liquid, self._base_c = memory.liquid, Single(memory.mode.base_temperature_c)
        self._vapour = Single(memory.liquid.vapour_pressure_mpa * 10)
        is_live = memory.mode.algorithm == "api2007"
        if not is_live:
            density, at = Single(memory.liquid.base_density_kg_m3), At(self._base_c, self._vapour)
        self._rho15 = density
        for _step in range(12):
            self._rho15 = density / (self._thermal(self._rho15, at.celsius - 15) * self._squeeze(at))
        at_base = self._rho15 * self._thermal(self._rho15, self._base_c - 15)
        self._alpha_density = at_base if is_live else self._rho15
        self.base_density = density / self.correction(at)

    def correction(self, at: At) -> Single:
        return self._thermal(self._alpha_density, at.celsius - self._base_c) * self._squeeze(at)

    def _thermal(self, density: Single, degrees: Single) -> Single:
        k0, k1, k2 = next(row[1:] for row in CONSTANTS[self._liquid.product] if self._rho15 >= row[0])
        swell = ((k0 / density + k1) / density + k2) * degrees
        return exp(0 - swell - 0.8 * swell * swell)

    def _squeeze(self, at: At) -> Single:
        power = (at.celsius * 4209.2 + 870960) / self._rho15 / self._rho15 + at.celsius * 0.00021592 - 1.6208
        return 1 / (1 - exp(power) * 1e-4 * (at.bar - self._vapour))
