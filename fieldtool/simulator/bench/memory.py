"""What the simulated controller holds in its memory, and the defects that it can be given.

The tables and keys are those of the verification's forms, since the owner keys in the same figures.
"""

from typing import Literal

from pydantic import BaseModel, ConfigDict, NonNegativeFloat, PositiveFloat, PositiveInt

from fieldtool.errors import InputError, shortened
from fieldtool.fields.numbers import read_number
from fieldtool.language import _

Meter = Literal["volume", "mass"]


class Part(BaseModel):
    model_config = ConfigDict(defer_build=True, allow_inf_nan=False)


class Mode(Part):
    algorithm: Literal["api2007", "api1980", "mass"]
    base_temperature_c: float
    pressure_unit: Literal["bar", "kPa", "kgf/cm2", "MPa"] = "MPa"


class Run(Part):
    k_factor: PositiveFloat
    mf: PositiveFloat = 1


class Equipment(Part):
    meter: Meter
    runs: list[Run]
    densitometers: int = 1
    prover_densitometer: bool = False
    master: Meter | Literal["none"] = "none"
    master_k_factor: PositiveFloat = 1
    master_mf: PositiveFloat = 1


class Liquid(Part):
    product: Literal["crude", "refined", "lube"]
    base_density_kg_m3: PositiveFloat = 850
    vapour_pressure_mpa: NonNegativeFloat = 0


class Input(Part):
    input: int | None = None
    role: str
    signal: Literal["current", "voltage", "resistance"]
    low: float
    high: float
    run: int | None = None
    gain: float = 1


class Inputs(Part):
    rows: list[Input] = []


class Densitometer(Part):
    kind: Literal["solartron", "sarasota"]
    k0: float = 0
    k1: float = 0
    k2: float = 0
    k18: float = 0
    k19: float = 0
    k20a: float = 0
    k20b: float = 0
    k21a: float = 0
    k21b: float = 0
    d0: float = 0
    k: float = 0
    t0: PositiveFloat = 1000
    tcoef: float = 0
    tcal: float = 20
    pcoef: float = 0
    pcal: float = 0


class Prover(Part):
    kind: Literal["pipe", "compact"]
    bidirectional: bool = False
    passes: PositiveInt = 1
    volume_m3: PositiveFloat
    diameter_mm: PositiveFloat
    wall_mm: PositiveFloat
    elasticity_mpa: PositiveFloat
    expansion_per_c: float = 0
    area_expansion_per_c: float = 0
    rod_expansion_per_c: float = 0
    base_temperature_c: float = 20
    base_pressure_mpa: float = 0


class Memory(Part):
    mode: Mode
    equipment: Equipment
    liquid: Liquid
    inputs: Inputs = Inputs.model_construct()
    densitometer: Densitometer | None = None
    second_densitometer: Densitometer | None = None
    prover_densitometer: Densitometer | None = None
    prover: Prover | None = None

    def analog(self) -> dict[int, Input]:
        return {row.input or place: row for place, row in enumerate(self.inputs.rows, 1)}

    def densitometers(self) -> dict[int, tuple[str, Densitometer]]:
        """Each with its place, numbered as they are fitted."""
        fitted = [("densitometer", each) for each in (self.densitometer, self.second_densitometer)]
        del fitted[self.equipment.densitometers :]
        if self.equipment.prover_densitometer:
            fitted.append(("prover_densitometer", self.prover_densitometer))
        return dict(enumerate(((place, each) for place, each in fitted if each), 1))

    def spoil(self, defect: str) -> None:
        """gain:INPUT:PCT, k:RUN:PCT or constant:DENSITOMETER:NAME:PCT."""
        try:
            *what, percent = defect.lower().split(":")
            factor = 1 + read_number(percent) / 100
            match what if 0.5 <= factor <= 2 else None:
                case ["gain", number]:
                    self.analog()[int(number)].gain *= factor
                case ["k", run]:
                    dict(enumerate(self.equipment.runs, 1))[int(run)].k_factor *= factor
                case ["constant", number, name]:
                    sensor = self.densitometers()[int(number)][1]
                    setattr(
                        sensor, name, sensor.model_dump(exclude_unset=True, exclude={"kind"})[name] * factor
                    )
                case _:
                    raise ValueError
        except (ValueError, KeyError):
            text = _(
                "The defect “{defect}” does not fit this controller; "
                "give one such as gain:3:0.5, k:2:0.05 or constant:1:k0:0.1",
                defect=shortened(defect),
            )
            raise InputError(text) from None
