"""How the controller is set up, and what is to be checked. 7.2 and 7.5 to 7.9."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Flag, Number, Rows, Table, When, Words, fields_of
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.metrology.liquid import Product
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.omni.channels import VERIFIED
from fieldtool.procedures.omni.rows import K_FACTOR, METER_KINDS, MF, PER_UNIT, MeterKind
from fieldtool.procedures.particulars import Instrument, Standard
from fieldtool.procedures.proving.prover import Prover
from fieldtool.procedures.proving.tables import PRODUCTS

Algorithm = Literal["api2007", "api1980", "mass"]
MODELS = {f"OMNI {number}": f"OMNI {number}" for number in (3000, 4000, 6000, 7000)}
ALGORITHMS = {
    "api2007": "API MPMS 11.1 (2007)",
    "api1980": "API MPMS 11.1 (1980)",
    "mass": "Mass Calculation",
}
SCHEMES = {
    1: N_("1: all signals at once"),
    2: N_("2: t, P and water keyed in"),
    3: N_("3: density keyed in too"),
}
PRESSURE_UNITS = {"bar": N_("bar"), "kPa": N_("kPa"), "kgf/cm2": N_("kgf/cm²"), "MPa": N_("MPa")}
IN_ITS_UNIT = N_("In the controller's unit of pressure.")
TABULATED = N_("Leave it empty to have it computed, or take it from appendix Б. 0.01 %/bar is 0.1 %/MPa.")
HAS_MASTER = When("master", *METER_KINDS)
PROVER = {name: field.spec for name, field in fields_of(Prover).items()}


class Nameplate(Instrument):
    type: Annotated[str | None, Choice(N_("Model"), MODELS)] = None


class Mode(Table):
    primary: Annotated[
        bool, Flag(N_("Primary verification"), hint=N_("It spans the densities of appendix А (table 4)."))
    ] = False
    scheme: Annotated[Literal[1, 2, 3], Choice(N_("Scheme"), SCHEMES)]
    algorithm: Annotated[Algorithm, Choice(N_("Algorithm"), ALGORITHMS)]
    base_temperature_c: Annotated[float, Number(N_("Standard temperature t_r"), "°C", 0, 30)]
    pressure_unit: Annotated[str, Choice(N_("Unit of pressure"), PRESSURE_UNITS)] = "MPa"


class Firmware(Table):
    firmware: Annotated[str | None, Words(N_("Version in the controller's menu"), 40)] = None
    approved_firmware: Annotated[
        str | None,
        Words(
            N_("Version in the type description"),
            hint=N_("Part several with “;”. x stands for any digit. End with + for “or later”."),
        ),
    ] = None


class Controller(Firmware, Mode, Nameplate):
    pass


class Liquid(Table):
    product: Annotated[Product, Choice(N_("Liquid"), PRODUCTS)]
    base_density_kg_m3: Annotated[
        float | None,
        q.density(N_("Density at t_r"), hint=N_("From the product's properties. API 2007 does not use it.")),
    ] = None
    vapour_pressure_mpa: Annotated[
        float,
        Number(N_("Saturated vapour pressure"), N_("MPa"), 0, 0.5, hint=N_("P_e, as in the controller.")),
    ] = 0


class ProverData(Table):
    """The prover as the controller's memory holds it. No real one takes part."""

    kind: Annotated[Literal["pipe", "compact"], PROVER["kind"]]
    bidirectional: Annotated[bool, PROVER["bidirectional"]] = False
    passes: Annotated[int, Count(N_("Passes averaged in a run"), 1, 20, when=When("kind", "compact"))] = 1
    volume_m3: Annotated[float, PROVER["volume_m3"]]
    diameter_mm: Annotated[float, PROVER["diameter_mm"]]
    wall_mm: Annotated[float, PROVER["wall_mm"]]
    elasticity_mpa: Annotated[float, PROVER["elasticity_mpa"]]
    expansion_per_c: Annotated[float | None, PROVER["expansion_per_c"]] = None
    area_expansion_per_c: Annotated[float | None, PROVER["area_expansion_per_c"]] = None
    rod_expansion_per_c: Annotated[float | None, PROVER["rod_expansion_per_c"]] = None
    base_temperature_c: Annotated[float, PROVER["base_temperature_c"]] = 20
    base_pressure_mpa: Annotated[float, q.pressure(N_("Base pressure P0"))] = 0


class Generator(Standard):
    current_outputs: Annotated[
        int | None, Count(N_("Current outputs"), 1, 16, hint=N_("Scheme 1 drives several inputs at once."))
    ] = None


class MeterRun(Table):
    k_factor: Annotated[float, K_FACTOR]
    mf: Annotated[float, MF] = 1
    verified: Annotated[bool, VERIFIED] = True


class Equipment(Table):
    meter: Annotated[MeterKind | None, Choice(N_("Meters are"), METER_KINDS)] = None
    runs: Annotated[list[MeterRun], Rows(N_("Meter runs"), hint=N_("In order, from run 1."))] = []
    densitometers: Annotated[int, Choice(N_("Densitometers at the meters"), {0: "0", 1: "1", 2: "2"})] = 1
    prover_densitometer: Annotated[bool, Flag(N_("Densitometer at the prover"))] = False
    proving: Annotated[
        Literal["none", "k", "mf"],
        Choice(N_("A prover gives"), {"none": N_("no prover"), "k": "K", "mf": "MF"}),
    ] = "none"
    master: Annotated[
        Literal["none", "volume", "mass"],
        Choice(N_("Master meter"), {"none": N_("no master"), **METER_KINDS}),
    ] = "none"
    master_k_factor: Annotated[
        float | None,
        Number(N_("Master's K-factor"), "", 1e-4, 1e9, hint=PER_UNIT, when=HAS_MASTER, needed=True),
    ] = None
    master_mf: Annotated[float, Number(N_("Master's MF"), "", 0.5, 2, when=HAS_MASTER)] = 1
    decimals: Annotated[int, Count(N_("Decimals of the totalizers, m"), 0, 5)] = 3
    digits: Annotated[
        int, Count(N_("Digits of the totalizers"), 7, 12, hint=N_("Decimals included. They roll over there."))
    ] = 9


class Ranges(Table):
    """The two series of table 4."""

    density_min_kg_m3: Annotated[float | None, q.density(N_("Lowest density"))] = None
    density_max_kg_m3: Annotated[float | None, q.density(N_("Highest density"))] = None
    temperature_min_c: Annotated[float | None, q.temperature(N_("Lowest temperature"))] = None
    temperature_max_c: Annotated[float | None, q.temperature(N_("Highest temperature"))] = None
    pressure_min: Annotated[float | None, Number(N_("Lowest pressure"), "", 0, 12_000, hint=IN_ITS_UNIT)] = (
        None
    )
    pressure_max: Annotated[float | None, Number(N_("Highest pressure"), "", 0, 12_000, hint=IN_ITS_UNIT)] = (
        None
    )
    water_min_pct: Annotated[float, Number(N_("Least water by volume"), "%", 0, 99)] = 0
    water_max_pct: Annotated[float, Number(N_("Most water by volume"), "%", 0, 99)] = 0
    flow_m3_h: Annotated[
        float | None, q.volume_flow(N_("Flow to imitate"), hint=N_("Any in the working range (12), (16)."))
    ] = None
    low_k_t: Annotated[float | None, Number(N_("k_t, series 1"), "%/°C", 0.01, 0.5, hint=TABULATED)] = None
    high_k_t: Annotated[float | None, Number(N_("k_t, series 2"), "%/°C", 0.01, 0.5, hint=TABULATED)] = None
    low_k_p: Annotated[float | None, Number(N_("k_P, series 1"), N_("%/MPa"), 0.01, 1, hint=TABULATED)] = None
    high_k_p: Annotated[float | None, Number(N_("k_P, series 2"), N_("%/MPa"), 0.01, 1, hint=TABULATED)] = (
        None
    )

    @model_validator(mode="after")
    def _rise(self) -> Self:
        for name in ("density_min_kg_m3", "temperature_min_c", "pressure_min", "water_min_pct"):
            upper = name.replace("_min", "_max")
            low, high = getattr(self, name), getattr(self, upper)
            if None not in (low, high) and (high < low or (high == low and name != "water_min_pct")):
                raise FieldProblem(_("must be above the lower end, {low}", low=as_given(low)), upper)
        return self


COMPUTED = N_("Say no if the controller is not set up to compute it (8.3.3).")


class Scope(Table):
    totals: Annotated[bool, Flag(N_("Check the totals (8.3.3)"))] = True
    volume: Annotated[bool, Flag(N_("It totals volume"), hint=COMPUTED)] = True
    standard_volume: Annotated[bool, Flag(N_("It totals standard volume"), hint=COMPUTED)] = True
    net_volume: Annotated[bool, Flag(N_("It totals net volume"), hint=COMPUTED)] = True
    mass: Annotated[bool, Flag(N_("It totals mass"), hint=COMPUTED)] = True
    provings: Annotated[bool, Flag(N_("Check proving (8.3.4)"))] = True
    comparisons: Annotated[bool, Flag(N_("Check against the master (8.3.5)"))] = True
    every_run: Annotated[
        bool,
        Flag(
            N_("Prove every meter run"), hint=N_("Otherwise the first. 8.3.4 and 8.3.5 do not ask for more.")
        ),
    ] = False
    application: Annotated[
        str | None,
        Words(N_("Owner's application"), hint=N_("Its number and date, if anything is left out (1.2).")),
    ] = None


class Plan(Scope, Ranges, Equipment):
    """What the bench works from. A job that only lists measurements has none."""


class Readiness(Table):
    from_elsewhere: Annotated[bool, Flag(N_("It was in another climate"))] = False
    soak_h: Annotated[
        float | None,
        Number(N_("Soaked for"), N_("h"), 0, 10_000, when=When("from_elsewhere", True), needed=True),
    ] = None
    warm_up_min: Annotated[float, Number(N_("Everything has been on for"), N_("min"), 0, 100_000)]
