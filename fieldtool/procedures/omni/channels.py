"""The controller's analog and density inputs, and what was read on them. 8.3.1 and 8.3.2."""

from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import field_validator, model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Flag, Number, Rows, Table, When, Words
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.metrology.densitometers import Sarasota, Solartron
from fieldtool.metrology.rounding import as_given
from fieldtool.metrology.thermometers import pt100_resistance

Position = Literal["meter", "prover"]
ROLES = {
    "meter_temperature": N_("meter temperature"),
    "meter_pressure": N_("meter pressure"),
    "densitometer_temperature": N_("densitometer temperature"),
    "densitometer_pressure": N_("densitometer pressure"),
    "prover_inlet_temperature": N_("prover inlet temperature"),
    "prover_inlet_pressure": N_("prover inlet pressure"),
    "prover_outlet_temperature": N_("prover outlet temperature"),
    "prover_outlet_pressure": N_("prover outlet pressure"),
    "prover_densitometer_temperature": N_("prover densitometer temperature"),
    "prover_densitometer_pressure": N_("prover densitometer pressure"),
    "master_temperature": N_("master meter temperature"),
    "master_pressure": N_("master meter pressure"),
    "rod_temperature": N_("rod temperature"),
    "water": N_("water fraction"),
    "viscosity": N_("oil viscosity"),
}
METER_ROLES = ("meter_temperature", "meter_pressure")
POSITIONS = {"meter": N_("at the meters"), "prover": N_("at the prover")}
PLACE_OF: dict[Position, str] = {"meter": "densitometer", "prover": "prover_densitometer"}
SHORTEST_PERIOD_US, LONGEST_PERIOD_US = 150, 4000  # Table 1.
BAR_PER_MPA = 10


class SignalRange(NamedTuple):
    low: float
    high: float
    points: tuple[float, ...]


# Table 1 and 8.3.1.1, in mA, V and Ω.
SIGNALS = {
    "current": SignalRange(4, 20, (4, 12, 20)),
    "voltage": SignalRange(1, 5, (1, 3, 5)),
    "resistance": SignalRange(18.52, 390.48, (100, 108)),
}
SIGNAL_NAMES = {"current": N_("4–20 mA"), "voltage": N_("1–5 V"), "resistance": "Pt100"}
PRINTED_TEMPERATURES = {100.0: 0.0, 108.0: 20.54}  # 8.3.1.4
VERIFIED = Flag(N_("To be verified"), hint=N_("The owner may ask for some channels only (1.2)."))
IN_ITS_UNIT = N_("As set in the controller: °C, %, cSt, or its unit of pressure.")
PERIOD = Number(N_("Period"), N_("µs"), SHORTEST_PERIOD_US, LONGEST_PERIOD_US)
DENSITY_READ = Number(N_("Density shown"), N_("kg/m³"), 0, 5000)


class Taken(Table):
    """Where a reading came from, if the bench took it."""

    task: Annotated[str | None, Words("task")] = None
    source: Annotated[str | None, Words("source")] = None


class AnalogReading(Taken):
    applied: Annotated[float, Number(N_("Signal applied"), "", 0, 400)]
    signal_read: Annotated[float, Number(N_("Signal shown"), "", -1000, 1000)]
    value_read: Annotated[float, Number(N_("Value shown"), "", -1e6, 1e6)]


class Input(Table):
    input: Annotated[int | None, Count(N_("Input No."), 1, 99, hint=N_("As the controller numbers it."))] = (
        None
    )
    role: Annotated[str, Choice(N_("Measures"), ROLES)]
    signal: Annotated[Literal["current", "voltage", "resistance"], Choice(N_("Signal"), SIGNAL_NAMES)]
    low: Annotated[float, Number(N_("Range from"), "", -1000, 100_000, hint=IN_ITS_UNIT)]
    high: Annotated[float, Number(N_("Range to"), "", -1000, 100_000, hint=IN_ITS_UNIT)]
    run: Annotated[
        int | None,
        Count(
            N_("Meter run"), 1, 12, when=When("role", *METER_ROLES), hint=N_("Empty if it serves them all.")
        ),
    ] = None
    verified: Annotated[bool, VERIFIED] = True

    @model_validator(mode="after")
    def _is_a_real_range(self) -> Self:
        if self.high - self.low < 1e-3:
            raise FieldProblem(_("must be above the lower end, {low}", low=as_given(self.low)), "high")
        if self.signal == "resistance" and not self.role.endswith("temperature"):
            raise FieldProblem(_("only a temperature can come as a resistance (8.3.1.4)"), "signal")
        return self

    def value_at(self, signal: float) -> float:
        """X_p. Formulas (2) and (4), and 8.3.1.4."""
        if self.signal == "resistance":
            return PRINTED_TEMPERATURES[signal]
        low, high, _points = SIGNALS[self.signal]
        return self.low + (self.high - self.low) / (high - low) * (signal - low)

    def signal_for(self, value: float) -> float:
        """What a transmitter would send for this value."""
        if self.signal == "resistance":
            return pt100_resistance(value)
        low, high, _points = SIGNALS[self.signal]
        return low + (high - low) * (value - self.low) / (self.high - self.low)


class Analog(Input):
    readings: Annotated[list[AnalogReading], Rows("readings")] = []

    @model_validator(mode="after")
    def _signals_are_in_range(self) -> Self:
        low, high, points = SIGNALS[self.signal]
        for index, reading in enumerate(self.readings):
            if self.signal == "resistance" and reading.applied not in points:
                raise FieldProblem(_("8.3.1.4 allows 100 and 108 Ω only"), "readings", index, "applied")
            if not low <= reading.applied <= high:
                text = _("the signal's range is {low} to {high}", low=as_given(low), high=as_given(high))
                raise FieldProblem(text, "readings", index, "applied")
        return self


class DensityReading(Taken):
    period_us: Annotated[float, PERIOD]
    temperature_c: Annotated[float, q.temperature(N_("Temperature"))]
    pressure_mpa: Annotated[float, q.pressure(N_("Pressure"))]
    density_read_kg_m3: Annotated[float, DENSITY_READ]


class DensitometerType(Table):
    serial: Annotated[str | None, Words(N_("Serial number"))] = None
    kind: Annotated[
        Literal["solartron", "sarasota"],
        Choice(
            N_("Equation"),
            {"solartron": "Solartron", "sarasota": "Sarasota"},
            hint=N_("Promass Q and СДМ use Solartron's constants (7.6)."),
        ),
    ]
    verified: Annotated[bool, VERIFIED] = True
    temperature_influence_pct_per_c: Annotated[float, Number(N_("Temperature influence k_ρt"), "%/°C", 0, 1)]
    pressure_influence_pct_per_mpa: Annotated[
        float, Number(N_("Pressure influence k_ρP"), N_("%/MPa"), 0, 10, hint=N_("0.01 %/bar is 0.1 %/MPa."))
    ]


EQUATIONS: dict[str, type[Solartron] | type[Sarasota]] = {"solartron": Solartron, "sarasota": Sarasota}
# Wide bounds, but for the period of the empty tube, by which Sarasota's equation divides.
CONSTANT_BOUNDS = {
    "t0": (150, 4000),
    "tcoef": (-0.8, 0.8),
    "pcoef": (-0.3, 0.3),
    "tcal": (0, 30),
    "pcal": (0, 100),
}


def constant(name: str, kind: str | None = None) -> Number:
    low, high = CONSTANT_BOUNDS.get(name, (-1e5, 1e5))
    label = name.upper() if len(name) < 3 or name[0] == "k" else name.capitalize()
    hint = N_("From the certificate, for bar and °C.")
    return Number(
        label, "", low, high, hint=hint, when=When("kind", kind) if kind else None, needed=bool(kind)
    )


class Densitometer(DensitometerType):
    position: Annotated[Position, Choice("position", POSITIONS)]
    constants: Any  # Numbers by name, as the equation wants them.
    readings: Annotated[list[DensityReading], Rows("readings")] = []

    @field_validator("constants")
    @classmethod
    def _own_copy(cls, given: Any) -> Any:
        return dict(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _constants_suit_the_equation(self) -> Self:
        names = EQUATIONS[self.kind]._fields
        if not isinstance(self.constants, dict) or set(names) != self.constants.keys():
            raise FieldProblem(_("give exactly these: {names}", names=", ".join(names)), "constants")
        for name, value in self.constants.items():
            try:
                self.constants[name] = constant(name).read(value)
            except ValueError:
                text = _("give {allowed}", allowed=constant(name).allowed())
                raise FieldProblem(text, "constants", name) from None
        return self

    def density(self, period_us: float, temperature_c: float, pressure_mpa: float) -> float:
        """ρ_p in kg/m³, by the certificate's equation."""
        equation = EQUATIONS[self.kind](**self.constants)
        return equation.density(period_us, temperature_c, pressure_mpa * BAR_PER_MPA)
