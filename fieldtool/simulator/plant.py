"""The physics: a turbine or Coriolis meter, a prover, a transfer meter, and the oil between them."""

import math
import random
from dataclasses import dataclass, replace
from typing import Literal

from pydantic import Field, PositiveFloat, PositiveInt

from fieldtool.fields import Table

Upset = Literal["outlier", "temperature", "flow", "abort"]

# A crude of 850 kg/m³ at 15 °C, taken as linear around the station's conditions.
DENSITY_15, EXPANSION, COMPRESSIBILITY = 850.0, 8.57e-4, 7.5e-4
WATER_EXPANSION, WATER_COMPRESSIBILITY = 2.9e-4, 4.6e-4
ROD_TEMPERATURE = 18.0


class Design(Table):
    """The defaults are the sample station of `fieldtool demo`."""

    volumes_m3: tuple[PositiveFloat] | tuple[PositiveFloat, PositiveFloat] = (2.493735,)  # By detector pair.
    compact: bool = False
    passes: PositiveInt = 1
    diameter_mm: PositiveFloat = 584.2
    wall_mm: PositiveFloat = 12.7
    elasticity_mpa: PositiveFloat = 210_000
    linear_expansion: float = 11.2e-6
    mass_meter: bool = False  # A Coriolis meter: its K is then per tonne, and flows are set in t/h.
    k_factor: PositiveFloat = 6150  # Pulses per m³ at the nominal flow.
    transfer_k_factor: PositiveFloat | None = None  # Pulses per m³ of a transfer meter, if there is one.
    density_15: float = Field(DENSITY_15, ge=600, le=1200)  # Of the dry oil.
    water_pct: float | None = Field(None, ge=0, le=100)  # By volume at 15 °C; None without an analyser.
    water_density: float = Field(1030, ge=990, le=1250)
    nominal_flow: PositiveFloat = 300
    droop_pct: float = 0.06  # How far K falls when the flow is halved.
    scatter_pct: float = 0.006
    seed: int = 1
    upsets: dict[int, Upset] = {}  # By the number of the launch, from 1.


@dataclass(frozen=True)
class Conditions:
    flow: float  # m³/h
    mass_flow: float  # t/h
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
    k_factors: list[float]  # As a faultless flow computer would work them out.
    water_pct: float | None = None
    transfer_pulses: float | None = None  # Between the first pair of detectors.
    transfer_temperature: float | None = None
    transfer_pressure: float | None = None


class Plant:
    def __init__(self, design: Design) -> None:
        self.design = design
        self.flow = design.nominal_flow  # The valve, in the meter's own unit.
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
        design = self.design
        if upset == "temperature":
            self.temperature += 0.5
        now = self._sample(self._runs)
        density = self.density(now.meter_temperature, now.meter_pressure)
        flow = (now.mass_flow if design.mass_meter else now.flow) * (1.06 if upset == "flow" else 1)
        masses = [self._swept_mass(volume, now) for volume in design.volumes_m3]
        amounts = [mass / (1000 if design.mass_meter else density) for mass in masses]
        bias = 0.0015 if upset == "outlier" else 0
        factors = [self.true_factor(flow) * (1 + self._noise(bias)) for _amount in amounts]
        stroke = Stroke(
            now,
            seconds=[round(amount / flow * 3600, 4) for amount in amounts],
            pulses=[round(amount * factor, 3) for amount, factor in zip(amounts, factors, strict=True)],
            density=round(density + self._runs.gauss(0, 0.03), 2),
            viscosity=round(self._runs.gauss(12.4, 0.02), 2),
            rod_temperature=ROD_TEMPERATURE,
            k_factors=factors,
            water_pct=design.water_pct,
        )
        if design.transfer_k_factor is None:
            return stroke
        # It stands between the meter and the prover, and the same mass passes it.
        temperature, pressure = round(now.meter_temperature - 0.15, 2), round(now.meter_pressure - 0.06, 2)
        volume = masses[0] / self.density(temperature, pressure)
        pulses = round(volume * design.transfer_k_factor * (1 + self._noise()), 3)
        return replace(
            stroke, transfer_pulses=pulses, transfer_temperature=temperature, transfer_pressure=pressure
        )

    def _noise(self, bias: float = 0) -> float:
        return self._runs.gauss(bias, self.design.scatter_pct / 100)

    def _sample(self, noise: random.Random) -> Conditions:
        flow = self.flow * noise.gauss(1, 0.002)
        temperature = round(noise.gauss(self.temperature, 0.008), 2)
        pressure = round(noise.gauss(1.75, 0.004), 2)
        tonnes_per_m3 = self.density(temperature, pressure) / 1000
        if self.design.mass_meter:
            return Conditions(flow / tonnes_per_m3, flow, temperature, pressure)
        return Conditions(flow, flow * tonnes_per_m3, temperature, pressure)

    def _swept_mass(self, base_volume: float, now: Conditions) -> float:
        """The kilograms that the piston sweeps, and that pass every meter in the line meanwhile."""
        design = self.design
        growth = 1 + design.linear_expansion * (now.prover_temperature - 20)
        # A compact prover's length is set by its invar rods, not by its cylinder.
        length = 1 + 1.44e-6 * (ROD_TEMPERATURE - 20) if design.compact else growth
        strain = 0.95 * now.prover_pressure * design.diameter_mm / design.elasticity_mpa / design.wall_mm
        volume = base_volume * growth**2 * length * (1 + strain)
        return volume * self.density(now.prover_temperature, now.prover_pressure)

    def density(self, temperature: float, pressure: float) -> float:
        """Oil and water do not mix, so their volumes add."""
        design, warming = self.design, temperature - 15
        water = (design.water_pct or 0) / 100
        lightness = (DENSITY_15 / design.density_15) ** 2  # Lighter oil expands and yields more.
        oil_volume = (1 - water) * math.exp(lightness * (EXPANSION * warming - COMPRESSIBILITY * pressure))
        water_volume = water * math.exp(WATER_EXPANSION * warming - WATER_COMPRESSIBILITY * pressure)
        return ((1 - water) * design.density_15 + water * design.water_density) / (oil_volume + water_volume)
