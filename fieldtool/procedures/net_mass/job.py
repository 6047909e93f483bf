"""The job of a net mass: what was measured in a period or batch, and the laboratory's passport for it."""

from datetime import date, datetime
from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Day, FieldProblem, Number, Table, Words
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.metrology.liquid import Product
from fieldtool.procedures.archive.moments import Moment
from fieldtool.procedures.archive.period import Period
from fieldtool.procedures.procedure import Job
from fieldtool.procedures.proving.tables import PRODUCTS, LaboratoryDensity

Meters = Literal["mass", "volume"]
PRODUCT = Choice(N_("Liquid"), PRODUCTS)
INSTEAD_OF_ANALYSER = N_("By mass or by volume. If it is given, the in-line analyser is not used.")


def _share(label: str, high: float = 100, hint: str = "") -> Number:
    return Number(label, "%", 0, high, hint=hint)


def _trace(label: str) -> Number:
    return Number(label, N_("ppm"), 0, 100_000)


def _require_at_most_one(table: Table, first: str, second: str) -> None:
    if getattr(table, first) is not None and getattr(table, second) is not None:
        raise FieldProblem(_("give this or {other}, not both", other=first), second)


class Line(Table):
    volume_m3: Annotated[
        float | None, Number(N_("Volume"), N_("m³"), 0, 1e7, hint=N_("From volume meters, as measured."))
    ] = None
    mass_t: Annotated[
        float | None, Number(N_("Gross mass"), N_("t"), 0, 1e7, hint=N_("From mass meters."))
    ] = None
    meter_temperature_c: Annotated[float | None, q.temperature(N_("Meter temperature"))] = None
    meter_pressure_mpa: Annotated[float | None, q.pressure(N_("Meter pressure"))] = None
    density_kg_m3: Annotated[float | None, q.density(N_("Loop density"))] = None
    densitometer_temperature_c: Annotated[float | None, q.temperature(N_("Loop temperature"))] = None
    densitometer_pressure_mpa: Annotated[float | None, q.pressure(N_("Loop pressure"))] = None
    water_pct: Annotated[float | None, _share(N_("Water by volume"), hint=N_("From the analyser."))] = None

    @model_validator(mode="after")
    def _has_one_kind_of_meter(self) -> Self:
        _require_at_most_one(self, "volume_m3", "mass_t")
        return self

    @classmethod
    def of(cls, period: Period, meters: Meters) -> Self:
        system, amount = period.system, "mass_t" if meters == "mass" else "volume_m3"
        return cls.model_validate(
            {
                amount: system.measured(amount),
                "meter_temperature_c": system.temperature_c,
                "meter_pressure_mpa": system.pressure_mpa,
                "density_kg_m3": system.loop_density_kg_m3,
                "densitometer_temperature_c": system.loop_temperature_c,
                "densitometer_pressure_mpa": system.loop_pressure_mpa,
                "water_pct": system.water_pct,
            }
        )


class Densities(LaboratoryDensity):
    lab_density_kg_m3: Annotated[
        float | None,
        q.density(N_("Laboratory density"), hint=N_("Used only where no densitometer measured.")),
    ] = None
    water_density_kg_m3: Annotated[
        float | None,
        Number(
            N_("Density of the water at 20 °C"),
            N_("kg/m³"),
            990,
            1300,
            hint=N_("Needed when water is measured by volume."),
        ),
    ] = None
    gas_density_kg_m3: Annotated[
        float | None, Number(N_("Density of the gas at 20 °C"), N_("kg/m³"), 0.05, 5)
    ] = None


class ProductName(Table):
    product: Annotated[Product, PRODUCT]


class Liquid(Densities, ProductName):
    pass


class Quality(Table):
    """Figure 8.2. Water, salts and solids make the ballast; the rest is only printed."""

    water_mass_pct: Annotated[float | None, _share(N_("Water by mass"), hint=INSTEAD_OF_ANALYSER)] = None
    water_volume_pct: Annotated[
        float | None, _share(N_("Water by volume at 20 °C"), hint=INSTEAD_OF_ANALYSER)
    ] = None
    salts_mg_dm3: Annotated[float | None, Number(N_("Chloride salts"), N_("mg/dm³"), 0, 200_000)] = None
    salts_mass_pct: Annotated[float | None, _share(N_("Chloride salts by mass"), 20)] = None
    solids_pct: Annotated[float | None, _share(N_("Solids by mass"), 20)] = None
    sulphur_pct: Annotated[float | None, _share(N_("Sulphur by mass"), 15)] = None
    vapour_pressure_kpa: Annotated[
        float | None, Number(N_("Saturated vapour pressure"), N_("kPa"), 0, 500)
    ] = None
    yield_200_pct: Annotated[float | None, _share(N_("Yield of fractions to 200 °C"))] = None
    yield_300_pct: Annotated[float | None, _share(N_("Yield of fractions to 300 °C"))] = None
    paraffin_pct: Annotated[float | None, _share(N_("Paraffin by mass"))] = None
    hydrogen_sulphide_ppm: Annotated[float | None, _trace(N_("Hydrogen sulphide"))] = None
    mercaptans_ppm: Annotated[float | None, _trace(N_("Methyl and ethyl mercaptans"))] = None
    organic_chlorides_ppm: Annotated[float | None, _trace(N_("Organic chlorides"))] = None

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        _require_at_most_one(self, "water_mass_pct", "water_volume_pct")
        _require_at_most_one(self, "salts_mg_dm3", "salts_mass_pct")
        if self.yield_300_pct is not None and self.yield_300_pct < (self.yield_200_pct or 0):
            raise FieldProblem(_("cannot be less than the yield to 200 °C"), "yield_300_pct")
        return self


class Passport(Table):
    number: Annotated[str | None, Words(N_("Passport number"), 30)] = None
    issued_on: Annotated[date | None, Day(N_("Date of the passport"))] = None
    sampled_from: Annotated[
        datetime | None, Moment(N_("Sampled from"), hint=N_("Left empty, it is the period's start."))
    ] = None
    sampled_to: Annotated[
        datetime | None, Moment(N_("Sampled to"), hint=N_("Left empty, it is the period's end."))
    ] = None
    tank: Annotated[str | None, Words(N_("Tank"))] = None
    act_number: Annotated[str | None, Words(N_("Number of the acceptance act"), 30)] = None

    @model_validator(mode="after")
    def _sampling_runs_forward(self) -> Self:
        if self.sampled_from and self.sampled_to and self.sampled_to < self.sampled_from:
            raise FieldProblem(_("cannot be before the sampling began"), "sampled_to")
        return self


class Parties(Table):
    laboratory: Annotated[str | None, Words(N_("Laboratory"))] = None
    accreditation: Annotated[str | None, Words(N_("Its accreditation number"))] = None
    engineer: Annotated[str | None, Words(N_("Laboratory engineer"))] = None
    analyst: Annotated[str | None, Words(N_("Laboratory analyst"))] = None
    supplier: Annotated[str | None, Words(N_("Delivering party"))] = None
    supplier_agent: Annotated[str | None, Words(N_("Who signs for the delivering party"))] = None
    receiver: Annotated[str | None, Words(N_("Accepting party"))] = None
    receiver_agent: Annotated[str | None, Words(N_("Who signs for the accepting party"))] = None
    contract: Annotated[str | None, Words(N_("Contract"))] = None


class NetMassJob(Job):
    procedure: Literal["net-mass"]
    liquid: Liquid
    line: Line
    quality: Quality = Quality.model_construct()
    passport: Passport | None = None
    parties: Parties = Parties.model_construct()
    period: Period | None = None  # The archive's record, which `line` was taken from.
