"""Net mass by appendix 1 of the Petrolsoft manual. What rests on a missing value is itself missing."""

from typing import Any, Literal

from fieldtool.errors import InputError
from fieldtool.fields import Table, fields_of
from fieldtool.language import _
from fieldtool.metrology.ballast import salts_mass_pct, water_mass_pct
from fieldtool.metrology.liquid import Oil
from fieldtool.metrology.water import WATER_COMPRESSIBILITY, WATER_EXPANSION
from fieldtool.procedures.net_mass.job import NetMassJob
from fieldtool.procedures.result import Finding, Result

CLAUSE = "прил. 1"
AT_METER = ("meter_temperature_c", "meter_pressure_mpa")
AT_DENSITOMETER = ("densitometer_temperature_c", "densitometer_pressure_mpa")


class NetMassResult(Result):
    density_source: Literal["densitometer", "laboratory"] | None = None
    density_15_kg_m3: float | None = None
    density_20_kg_m3: float | None = None
    line_density_kg_m3: float | None = None  # At the meters' temperature and pressure.
    volume_15_m3: float | None = None
    gross_t: float | None = None
    water_source: Literal["analyser", "laboratory"] | None = None
    water_mass_pct: float | None = None
    water_volume_pct: float | None = None
    salts_mass_pct: float | None = None
    ballast_pct: float | None = None
    ballast_t: float | None = None
    net_t: float | None = None


def loop_water_density(density_20: float, temperature: float, pressure: float) -> float:
    """ρ of water in kg/m³, from 20 °C to the quality loop's °C and MPa. Step 3."""
    return density_20 / ((1 + WATER_EXPANSION * (temperature - 20)) * (1 - WATER_COMPRESSIBILITY * pressure))


def calculate(job: NetMassJob) -> NetMassResult:
    work = _Work(job)
    figures = work.figures
    work.find_density()
    work.find_gross()
    work.find_water()
    work.find_ballast()
    if "net_t" in figures:
        return NetMassResult(**figures)
    # An archived period is a whole report even while its net mass is unknown.
    missing = Finding(
        code="missing",
        effect="note" if job.period else "incomplete",
        clause=CLAUSE,
        message=_("the net mass is unknown; missing: {names}", names="; ".join(dict.fromkeys(work.lacking))),
    )
    return NetMassResult(**figures, findings=[missing], verdict=None if job.period else "incomplete")


class _Work:
    """Each step adds the figures that it can, or else names what it lacks."""

    def __init__(self, job: NetMassJob) -> None:
        self._line, self._liquid, self._quality = job.line, job.liquid, job.quality
        self._oil: Oil | None = None
        self.figures: dict[str, Any] = {}
        self.lacking: list[str] = []
        self._density_lacks: list[str] = []  # Named only once a step needs the density.

    def _need(self, table: Table, *names: str) -> list[float] | None:
        absent = [name for name in names if getattr(table, name) is None]
        self.lacking += [_(fields_of(type(table))[name].spec.label) for name in absent]
        return None if absent else [getattr(table, name) for name in names]

    def _need_density(self) -> Oil | None:
        self.lacking += self._density_lacks
        return self._oil

    def _density_at(self, *conditions: str) -> float | None:
        oil, state = self._oil, [getattr(self._line, name) for name in conditions]
        return oil.density_15 * oil.volume_factor(*state) if oil and None not in state else None

    def find_density(self) -> None:
        """Step 1. The densitometer takes precedence."""
        line, liquid = self._line, self._liquid
        if line.density_kg_m3 is not None and (state := self._need(line, *AT_DENSITOMETER)):
            oil, source = Oil.observed(liquid.product, line.density_kg_m3, *state), "densitometer"
        elif sample := self._need(liquid, "lab_density_kg_m3"):
            assert liquid.lab_temperature_c is not None
            oil, source = Oil.observed(liquid.product, sample[0], liquid.lab_temperature_c, 0), "laboratory"
        else:
            self._density_lacks, self.lacking = self.lacking, []
            return
        self._oil, self.lacking = oil, []
        self.figures |= {
            "density_source": source,
            "density_15_kg_m3": oil.density_15,
            "density_20_kg_m3": oil.density_15 * oil.temperature_factor(20),
            "line_density_kg_m3": self._density_at(*AT_METER),
        }

    def find_gross(self) -> None:
        """Step 2."""
        line, density = self._line, self.figures.get("line_density_kg_m3")
        gross = line.mass_t
        if gross is None and line.volume_m3 == 0:
            gross = 0  # With no flow there may be no density, and none is needed.
        elif gross is None and line.volume_m3 is None:
            self.lacking.append(_("Volume or gross mass"))
        elif gross is None:
            self._need_density()
            if (measured := self._need(line, "volume_m3", *AT_METER)) and density:
                gross = measured[0] * density / 1000
        if gross is not None:
            self.figures["gross_t"] = gross
            self.figures["volume_15_m3"] = gross * 1000 / self._oil.density_15 if self._oil else None

    def find_water(self) -> None:
        """Step 3. As on the form of figure 8.2, a laboratory's result replaces the analyser's."""
        quality, analysed = self._quality, self._line.water_pct
        water, oil = self._liquid.water_density_kg_m3, self.figures.get("density_20_kg_m3")
        by_mass, by_volume, source = quality.water_mass_pct, quality.water_volume_pct, "laboratory"
        if by_mass is not None:
            by_volume = by_mass * oil / water if oil and water else None
        elif by_volume is None and analysed is None:
            self._need(quality, "water_mass_pct")
            return
        else:
            self._need(self._liquid, "water_density_kg_m3")
            self._need_density()
            if by_volume is None:
                by_volume, source, (water, oil) = analysed, "analyser", self._densities_in_loop()
            if by_volume is not None and water and oil:
                by_mass = water_mass_pct(by_volume, water, oil)
        self.figures |= {"water_source": source, "water_mass_pct": by_mass, "water_volume_pct": by_volume}

    def _densities_in_loop(self) -> tuple[float | None, float | None]:
        """Of the water and of the liquid, where the analyser stands."""
        state, water = self._need(self._line, *AT_DENSITOMETER), self._liquid.water_density_kg_m3
        oil = self._line.density_kg_m3 or self._density_at(*AT_DENSITOMETER)
        return loop_water_density(water, *state) if water and state else None, oil

    def find_ballast(self) -> None:
        quality, figures = self._quality, self.figures
        salts = quality.salts_mass_pct
        if salts is None and (concentration := self._need(quality, "salts_mg_dm3")) and self._need_density():
            salts = salts_mass_pct(concentration[0], figures["density_20_kg_m3"])
        figures["salts_mass_pct"] = salts
        solids, water = self._need(quality, "solids_pct"), figures.get("water_mass_pct")
        if water is None or salts is None or solids is None:
            return
        figures["ballast_pct"] = share = water + salts + solids[0]
        if share > 100:
            raise InputError(_("water, salts and solids come to more than 100 % of the mass; check them"))
        if (gross := figures.get("gross_t")) is not None:
            figures |= {"ballast_t": gross * share / 100, "net_t": gross - gross * share / 100}
