"""The signals to apply. Table 4 and formulas (9) to (18)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.metrology.densitometers import period_for
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.omni.channels import LONGEST_PERIOD_US, SHORTEST_PERIOD_US
from fieldtool.procedures.omni.completeness import LEAST_PROVING_PULSES
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.liquid import GROUPS
from fieldtool.procedures.omni.rows import HIGHEST_FREQUENCY_HZ, MeterKind

# Table 4 allows ±1 °C and ±0.3 bar between places. Using them shows up inputs that are swapped.
STEPS_INWARD = {"densitometer": 0, "meter": 1, "prover": 2, "master": 2, "prover_densitometer": 1, "rod": 2}
STEP_C, STEP_MPA, STEP_KG_M3 = 0.5, 0.01, 0.4


class Series(NamedTuple):
    """A line of table 4, at the meters' densitometer. Pressure is in the controller's unit."""

    number: int
    density: float
    temperature: float
    pressure: float
    water: float

    @property
    def inward(self) -> int:
        return 1 if self.number == 1 else -1

    def temperature_at(self, place: str) -> float:
        return round(self.temperature + self.inward * STEPS_INWARD[place] * STEP_C, 6)

    def pressure_at(self, place: str, job: OmniJob) -> float:
        step = float(f"{job.as_displayed(STEP_MPA):.1g}")
        return round(self.pressure + self.inward * STEPS_INWARD[place] * step, 6)

    @property
    def prover_density(self) -> float:
        return round(self.density + self.inward * STEP_KG_M3, 6)


def two_series(job: OmniJob) -> tuple[Series, Series]:
    plan, liquid = job.plan, job.liquid
    assert plan and liquid
    densities = plan.density_min_kg_m3, plan.density_max_kg_m3
    if job.controller.primary:
        densities = GROUPS[liquid.product][0].low, GROUPS[liquid.product][-1].high
    low = densities[0], plan.temperature_min_c, plan.pressure_min, plan.water_min_pct
    high = densities[1], plan.temperature_max_c, plan.pressure_max, plan.water_max_pct
    if None in (*low, *high):
        raise InputError(_("Give both ends of each working range (table 4)"), "density_min_kg_m3")
    first, second = ([value or 0 for value in line] for line in (low, high))
    return Series(1, *first), Series(2, *second)


def least_pulses(meter: MeterKind, k_factors: Sequence[float], decimals: int) -> float:
    """N by (9) if the K-factors are equal, else by (10) or (11). K is per m³ or per kg."""
    if len(set(k_factors)) == 1:
        return 10.0 ** ((5 if meter == "volume" else 8) - decimals) * k_factors[0] * len(k_factors)
    per_unit = 1 if meter == "volume" else 1000
    return 10.0 ** (5 - decimals) / sum(1 / (factor * per_unit) for factor in k_factors)


def burst_pulses(meter: MeterKind, k_factors: Sequence[float], decimals: int) -> int:
    """Each run's totalizer is read apart, so each must have the resolution that (9) gives a single one."""
    each = (least_pulses(meter, [factor], decimals) for factor in k_factors)
    return math.ceil(round(max(least_pulses(meter, k_factors, decimals), *each), 6) / 1000) * 1000


def proving_pulses(k_factor: float, amount: float) -> int:
    """What the meter would give for the prover's m³ or kg, so that MF is near 1, but at least 10 000."""
    return max(LEAST_PROVING_PULSES, round(k_factor * amount))


def frequency(meter: MeterKind, flow_m3_h: float, k_factor: float, density: float) -> float:
    """f in Hz. (12) and (16); for a mass meter (14), and (17) with (18)."""
    hertz = round(flow_m3_h * k_factor * (density if meter == "mass" else 1) / 3600, 1)
    if not 0.1 <= hertz <= HIGHEST_FREQUENCY_HZ:
        text = _("This flow needs {frequency} Hz; the inputs take 0.1 to 15 000", frequency=as_given(hertz))
        raise InputError(text, "flow_m3_h")
    return hertz


def period(job: OmniJob, number: int, density: float, temperature: float, pressure_mpa: float) -> float:
    """The period in µs at which this densitometer shows this density."""
    sensor = job.densitometers[number - 1]
    found = period_for(
        density,
        lambda tau: sensor.density(tau, temperature, pressure_mpa),
        SHORTEST_PERIOD_US,
        LONGEST_PERIOD_US,
    )
    if found is None:
        name, wanted = job.densitometer_name(number), as_given(density)
        raise InputError(
            _("No period gives {density} kg/m³ on {name}: check its constants", density=wanted, name=name)
        )
    return round(found, 3)
