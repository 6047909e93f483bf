"""The oil's quality, and the error in net mass that follows from it. 4.3 and 6.4.4."""

import math
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import model_validator

from fieldtool.fields import Choice, FieldProblem, Number, Table, When
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.metrology import ballast
from fieldtool.metrology.bounds import systematic_bound

LABORATORY, ANALYSER = When("water_source", "laboratory"), When("water_source", "analyser")
WATER_SOURCES = {"laboratory": N_("laboratory"), "analyser": N_("water analyser")}
SALTS_UNIT = N_("mg/dm³")


class OilPassport(Table):
    density_kg_m3: Annotated[float, q.density(N_("Density"))]
    water_mass_pct: Annotated[float | None, Number(N_("Water by mass"), "%", 0, 90)] = None
    salts_mg_dm3: Annotated[float, Number(N_("Chloride salts"), SALTS_UNIT, 0, 30_000)]
    solids_pct: Annotated[float, Number(N_("Solids by mass"), "%", 0, 2)]
    viscosity_cst: Annotated[float | None, q.viscosity(N_("Viscosity at 20 °C"))] = None
    sulphur_pct: Annotated[float | None, Number(N_("Sulphur by mass"), "%", 0, 10)] = None
    paraffin_pct: Annotated[float | None, Number(N_("Paraffin by mass"), "%", 0, 50)] = None
    hydrogen_sulphide_ppm: Annotated[float | None, Number(N_("Hydrogen sulphide"), "ppm", 0, 10_000)] = None
    mercaptans_ppm: Annotated[float | None, Number(N_("Methyl and ethyl mercaptans"), "ppm", 0, 10_000)] = (
        None
    )
    vapour_pressure_kpa: Annotated[
        float | None, Number(N_("Saturated vapour pressure"), N_("kPa"), 0, 500)
    ] = None


class Methods(Table):
    water_source: Annotated[
        Literal["laboratory", "analyser"], Choice(N_("Water is measured by"), WATER_SOURCES)
    ] = "laboratory"
    water_reproducibility_pct: Annotated[
        float | None, Number(N_("Water: reproducibility R"), "%", 0, 10, when=LABORATORY, needed=True)
    ] = None
    water_repeatability_pct: Annotated[
        float | None, Number(N_("Water: repeatability r"), "%", 0, 10, when=LABORATORY, needed=True)
    ] = None
    water_volume_pct: Annotated[
        float | None, Number(N_("Water by volume"), "%", 0, 40, when=ANALYSER, needed=True)
    ] = None
    analyser_error_pct: Annotated[
        float | None, Number(N_("Analyser's absolute error Δφ"), "%", 0, 10, when=ANALYSER, needed=True)
    ] = None
    water_density_kg_m3: Annotated[
        float | None,
        Number(
            N_("Density of the water at the analyser"), N_("kg/m³"), 950, 1250, when=ANALYSER, needed=True
        ),
    ] = None
    analyser_density_kg_m3: Annotated[
        float | None, q.density(N_("Density of the oil at the analyser"), when=ANALYSER, needed=True)
    ] = None
    salts_reproducibility_mg_dm3: Annotated[
        float, Number(N_("Salts: reproducibility R"), SALTS_UNIT, 0, 10_000)
    ]
    salts_repeatability_mg_dm3: Annotated[float, Number(N_("Salts: repeatability r"), SALTS_UNIT, 0, 10_000)]
    solids_reproducibility_pct: Annotated[float, Number(N_("Solids: reproducibility R"), "%", 0, 1)]
    solids_repeatability_pct: Annotated[float, Number(N_("Solids: repeatability r"), "%", 0, 1)]

    @model_validator(mode="after")
    def _repeatability_is_the_smaller(self) -> Self:
        for name, value in self:
            if (
                "repeatability" in name
                and value
                and value > getattr(self, name.replace("repeatability", "reproducibility"))
            ):
                raise FieldProblem(_("cannot exceed the reproducibility R"), name)
        return self


class Share(NamedTuple):
    """Of the oil's mass, and its absolute error, in %."""

    value: float
    error: float


class Quality(Methods, OilPassport):
    @model_validator(mode="after")
    def _water_is_known(self) -> Self:
        if self.water_source == "laboratory" and self.water_mass_pct is None:
            raise FieldProblem(_("missing"), "water_mass_pct")
        return self

    def shares(self) -> dict[str, Share]:
        """Formulas (40) to (44)."""
        salts = (
            self.salts_mg_dm3,
            ballast.laboratory_error(self.salts_reproducibility_mg_dm3, self.salts_repeatability_mg_dm3),
        )
        solids_error = ballast.laboratory_error(
            self.solids_reproducibility_pct, self.solids_repeatability_pct
        )
        return {
            "water": self._water(),
            "salts": Share(*(ballast.salts_mass_pct(each, self.density_kg_m3) for each in salts)),
            "solids": Share(self.solids_pct, solids_error),
        }

    def net_error(self, gross_error: float) -> float:
        """δM_Н in %. Formula (39)."""
        return systematic_bound([gross_error, self._ballast_error()])

    def gross_allowance(self, net_limit: float) -> float:
        """The largest δM_Б, in %, that keeps δM_Н within this limit; 0 if none does."""
        return math.sqrt(max(0, (net_limit / 1.1) ** 2 - self._ballast_error() ** 2))

    def water_allowance(self, gross_error: float, net_limit: float) -> float:
        """The largest ΔW_В, in %, that keeps δM_Н within this limit; 0 if none does. (39), solved for it."""
        shares = self.shares()
        oil = 1 - sum(each.value for each in shares.values()) / 100
        room = ((net_limit / 1.1) ** 2 - gross_error**2) * oil**2
        return math.sqrt(max(0, room - shares["salts"].error ** 2 - shares["solids"].error ** 2))

    def _ballast_error(self) -> float:
        shares = self.shares().values()
        return ballast.ballast_error([each.value for each in shares], [each.error for each in shares])

    def _water(self) -> Share:
        if self.water_source == "laboratory":
            reproducibility, repeatability = self.water_reproducibility_pct, self.water_repeatability_pct
            assert (
                self.water_mass_pct is not None and reproducibility is not None and repeatability is not None
            )
            return Share(self.water_mass_pct, ballast.laboratory_error(reproducibility, repeatability))
        volume, error = self.water_volume_pct, self.analyser_error_pct
        water, oil = self.water_density_kg_m3, self.analyser_density_kg_m3
        assert volume is not None and error is not None and water and oil
        return Share(ballast.water_mass_pct(volume, water, oil), ballast.water_mass_pct(error, water, oil))
