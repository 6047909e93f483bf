"""The quantities that section 9 computes its expected values from, for one measurement."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.metrology.prover import pipe_temperature_factor, wall_pressure_factor
from fieldtool.procedures.omni.channels import PLACE_OF, Position
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.liquid import Sample, temperature_factor


@dataclass
class State:
    job: OmniJob
    row: Any  # A total, a proving or a comparison.
    path: str  # Such as totals.3, to name a key that is missing.
    sampled_by: Position = "meter"  # The densitometer from which API 2007 takes ρ15.

    def given(self, key: str) -> float:
        if (value := getattr(self.row, key)) is None:
            raise InputError(f"{self.path}.{key}: " + _("missing; these measurements need it"))
        return float(value)

    def conditions(self, place: str) -> tuple[float, float]:
        return self.given(f"{place}_temperature_c"), self.given(f"{place}_pressure_mpa")

    @property
    def density(self) -> float:
        """ρ_ПП of the meter, in kg/m³."""
        return self.given("density_kg_m3")

    @property
    def prover_density(self) -> float:
        """ρ_ПП(ПУ), in kg/m³."""
        return self.given("prover_density_kg_m3")

    @property
    def base_density(self) -> float:
        """ρ_ну in kg/m³: (A.19) for API 2007, otherwise the product's."""
        if self.job.controller.algorithm == "api2007":
            return self.density / self.factor("densitometer")
        assert self.job.liquid
        if self.job.liquid.base_density_kg_m3 is None:
            raise InputError("liquid.base_density_kg_m3: " + _("missing; these measurements need it"))
        return self.job.liquid.base_density_kg_m3

    @cached_property
    def sample(self) -> Sample:
        controller, liquid = self.job.controller, self.job.liquid
        assert liquid
        vapour = liquid.vapour_pressure_mpa
        if controller.algorithm != "api2007":
            return Sample.observed(
                liquid.product, vapour, self.base_density, controller.base_temperature_c, vapour
            )
        density = self.density if self.sampled_by == "meter" else self.prover_density
        return Sample.observed(liquid.product, vapour, density, *self.conditions(PLACE_OF[self.sampled_by]))

    def factor(self, place: str) -> float:
        """VCF·CPL, or C_TL·C_PL: the standard volume over the volume at this place. (A.6), (A.7)."""
        sample, controller = self.sample, self.job.controller
        base = controller.base_temperature_c
        density = sample.density_at(base) if controller.algorithm == "api2007" else sample.density_15
        temperature, pressure = self.conditions(place)
        by_temperature = temperature_factor(sample.expansion_at(density), temperature - base)
        return by_temperature * sample.pressure_factor(temperature, pressure)

    def ratio(self, place: str, other: str) -> float:
        """The density at one place over that at the other."""
        return self.factor(place) / self.factor(other)

    @property
    def influences(self) -> tuple[float, float]:
        """k_t in %/°C and k_P in %/MPa: the row's own, or else computed."""
        temperature = self.given("meter_temperature_c")
        return (
            self.row.temperature_influence_pct_per_c or self.sample.temperature_influence(temperature),
            self.row.pressure_influence_pct_per_mpa or self.sample.pressure_influence(temperature),
        )

    @property
    def counted(self) -> float:
        """V_p in m³ by (A.2) and (A.3), or M_p in t by (B.2) and (B.3)."""
        amount: float = self.row.pulses * sum(1 / factor for factor in self.row.k_factors)
        return amount if self.row.meter == "volume" else amount / 1000

    @property
    def dry(self) -> float:
        """1 − φ/100. (A.12)."""
        return 1 - self.given("water_pct") / 100

    @property
    def swept(self) -> float:
        """V0·C_TSP·C_PSP in m³. (G.5) to (G.7)."""
        prover = self.job.prover
        assert prover
        (temperature, pressure), base = self.conditions("prover"), prover.base_temperature_c
        if prover.expansion_per_c:
            warm = pipe_temperature_factor(prover.expansion_per_c, temperature, base)
        else:
            assert prover.area_expansion_per_c and prover.rod_expansion_per_c
            rod = 1 + (self.given("rod_temperature_c") - base) * prover.rod_expansion_per_c
            warm = (1 + (temperature - base) * prover.area_expansion_per_c) * rod
        stretched = wall_pressure_factor(
            pressure - prover.base_pressure_mpa, prover.diameter_mm, prover.wall_mm, prover.elasticity_mpa, 1
        )
        return prover.volume_m3 * warm * stretched

    @property
    def rates(self) -> float:
        """f0/f_ПР · K_ПР/K0 · MF0, the part that sections M to P share."""
        row = self.row
        return float(
            row.master_frequency_hz / row.frequency_hz * row.k_factor / row.master_k_factor * row.master_mf
        )
