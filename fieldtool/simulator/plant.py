"""The physics: a turbine meter, a prover and the oil between them."""

import math
import random
from dataclasses import dataclass
from typing import Literal

from pydantic import PositiveFloat, PositiveInt

from fieldtool.fields import Table

Upset = Literal["outlier", "temperature", "flow", "abort"]

# A crude of 850 kg/m³ at 15 °C, taken as linear around the station's conditions.
DENSITY_15, EXPANSION, COMPRESSIBILITY = 850.0, 8.57e-4, 7.5e-4


class Design(Table):
    """The defaults are the sample station of `fieldtool demo`."""

    volumes_m3: tuple[PositiveFloat] | tuple[PositiveFloat, PositiveFloat] = (2.493735,)  # By detector pair.
    compact: bool = False
    passes: PositiveInt = 1
    diameter_mm: PositiveFloat = 584.2
    wall_mm: PositiveFloat = 12.7
    elasticity_mpa: PositiveFloat = 210_000
    linear_expansion: float = 11.2e-6
    k_factor: PositiveFloat = 6150  # Pulses per m³ at the nominal flow.
    nominal_flow: PositiveFloat = 300
    droop_pct: float = 0.06  # How far K falls when the flow is halved.
    scatter_pct: float = 0.006
    seed: int = 1
    upsets: dict[int, Upset] = {}  # By the number of the launch, from 1.


@dataclass(frozen=True)
class Conditions:
    flow: float
    meter_temperature: float
    meter_pressure: float

    @property
    def prover_temperature(self) -> float:
        return self.meter_temperature - 0.3

    @property
    def prover_pressure(self) -> float:
        return self.meter_pressure - 0.12


@dataclass(frozen=True)
class Stroke:
    conditions: Conditions
    seconds: list[float]  # For each pair of detectors.
    pulses: list[float]
    density: float
    viscosity: float
    rod_temperature: float


class Plant:
    def __init__(self, design: Design) -> None:
        self.design = design
        self.flow = design.nominal_flow
        self.temperature = 21.5
        # Two streams, so that how often the live values are polled does not change the runs.
        self._runs, self._flicker = random.Random(design.seed), random.Random(-design.seed)

    def true_factor(self, flow: float) -> float:
        return self.design.k_factor * (
            1 + self.design.droop_pct / 100 * (1 - self.design.nominal_flow / flow)
        )

    def live(self) -> Conditions:
        return self._sample(self._flicker)

    def stroke(self, upset: Upset | None) -> Stroke:
        if upset == "temperature":
            self.temperature += 0.5
        now = self._sample(self._runs)
        flow = now.flow * (1.06 if upset == "flow" else 1)
        volumes = [self._through_meter(volume, now) for volume in self.design.volumes_m3]
        scatter = self.design.scatter_pct / 100
        errors = [self._runs.gauss(0.0015 if upset == "outlier" else 0, scatter) for _volume in volumes]
        return Stroke(
            now,
            seconds=[round(volume / flow * 3600, 4) for volume in volumes],
            pulses=[
                round(volume * self.true_factor(flow) * (1 + error), 3)
                for volume, error in zip(volumes, errors, strict=True)
            ],
            density=round(_density(now.meter_temperature, now.meter_pressure) + self._runs.gauss(0, 0.03), 2),
            viscosity=round(self._runs.gauss(12.4, 0.02), 2),
            rod_temperature=18.0,
        )

    def _sample(self, noise: random.Random) -> Conditions:
        return Conditions(
            self.flow * noise.gauss(1, 0.002),
            round(noise.gauss(self.temperature, 0.008), 2),
            round(noise.gauss(1.75, 0.004), 2),
        )

    def _through_meter(self, base_volume: float, now: Conditions) -> float:
        """The oil that the piston sweeps has the same mass when it passes the meter."""
        design = self.design
        growth = 1 + design.linear_expansion * (now.prover_temperature - 20)
        # A compact prover's length is set by its invar rods, not by its cylinder.
        length = 1 + 1.44e-6 * (18.0 - 20) if design.compact else growth
        strain = 0.95 * now.prover_pressure * design.diameter_mm / design.elasticity_mpa / design.wall_mm
        mass = (
            base_volume
            * growth**2
            * length
            * (1 + strain)
            * _density(now.prover_temperature, now.prover_pressure)
        )
        return mass / _density(now.meter_temperature, now.meter_pressure)


def _density(temperature: float, pressure: float) -> float:
    return DENSITY_15 * math.exp(COMPRESSIBILITY * pressure - EXPANSION * (temperature - 15))
