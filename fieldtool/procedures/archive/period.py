"""One record of a flow computer's archive: the values that section 7 of the Petrolsoft manual lists."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Table, Words
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.procedures.archive.moments import Moment
from fieldtool.procedures.proving.run import SOURCES, Source

PeriodKind = Literal["two-hour", "shift", "daily"]
KINDS: dict[PeriodKind, str] = {"two-hour": N_("operational"), "shift": N_("shift"), "daily": N_("daily")}
LENGTHS: dict[PeriodKind, timedelta] = {"two-hour": timedelta(hours=2), "daily": timedelta(days=1)}
LONGEST = timedelta(hours=25)  # The day on which clocks go back.
MOST_LINES = 16
AMOUNTS = ("volume_m3", "standard_volume_m3", "mass_t")
KIND = Choice(N_("Type of report"), KINDS, headings=("тип", "type", "архив", "archive"))
START = Moment(N_("Period start"), headings=("дата начала", "начало", "from"))
END = Moment(N_("Period end"), headings=("дата окончания", "окончание", "конец", "конец периода", "to"))


def _volume(label: str, high: float, *headings: str) -> Number:
    return Number(label, N_("m³"), 0, high, headings=headings)


def _mass(label: str, high: float, *headings: str) -> Number:
    return Number(label, N_("t"), 0, high, headings=headings)


class Stream(Table):
    """What passed through the system, or one line. A total is the counter at the period's end."""

    volume_m3: Annotated[float | None, _volume(N_("Volume"), 1e7, "V", "объём продукта")] = None
    standard_volume_m3: Annotated[
        float | None, _volume(N_("Standard volume"), 1e7, "объём при н.у.", "объём при СУ", "V15")
    ] = None
    mass_t: Annotated[float | None, _mass(N_("Gross mass"), 1e7, "M", "масса", "mass")] = None
    total_volume_m3: Annotated[float | None, _volume(N_("Total volume"), 1e13, "объём нарастающий")] = None
    total_standard_volume_m3: Annotated[
        float | None, _volume(N_("Total standard volume"), 1e13, "нарастающий объём при н.у.")
    ] = None
    total_mass_t: Annotated[float | None, _mass(N_("Total mass"), 1e13, "масса нарастающая")] = None
    temperature_c: Annotated[
        float | None, q.temperature(N_("Mean temperature"), "t", "температура", "temperature")
    ] = None
    pressure_mpa: Annotated[float | None, q.pressure(N_("Mean pressure"), "P", "давление", "pressure")] = None
    density_kg_m3: Annotated[float | None, q.density(N_("Mean density"), "ρ", "плотность", "density")] = None

    def measured(self, amount: str) -> float | None:
        """Flow computers write 0 for a quantity that they do not measure, while the others flow."""
        value: float | None = getattr(self, amount)
        return None if value == 0 and any(getattr(self, other) for other in AMOUNTS) else value

    def closing(self, amount: str) -> float | None:
        """Likewise for a counter that they do not keep."""
        total: float | None = getattr(self, f"total_{amount}")
        return None if total == 0 and self.measured(amount) != 0 else total

    def opening(self, amount: str, rollover: float | None) -> float | None:
        """The counter at the start. After a rollover it is known only if the counter's capacity is."""
        total, passed = self.closing(amount), self.measured(amount)
        if total is None or passed is None:
            return None
        opening = Decimal(repr(total)) - Decimal(repr(passed))
        opening += Decimal(repr(rollover or 0)) if opening < 0 else 0
        return float(opening) if opening >= 0 else None


class Loop(Table):
    """The quality loop (БИК)."""

    loop_density_kg_m3: Annotated[float | None, q.density(N_("Loop density"), "ρ БИК")] = None
    loop_temperature_c: Annotated[float | None, q.temperature(N_("Loop temperature"), "t БИК")] = None
    loop_pressure_mpa: Annotated[float | None, q.pressure(N_("Loop pressure"), "P БИК")] = None
    loop_flow_m3_h: Annotated[
        float | None, Number(N_("Loop flow"), N_("m³/h"), 0, 10_000, headings=("Q БИК",))
    ] = None
    water_pct: Annotated[
        float | None, Number(N_("Water by volume"), "%", 0, 100, headings=("W", "объёмная доля воды"))
    ] = None
    viscosity_cst: Annotated[float | None, q.viscosity(N_("Viscosity"), "ν")] = None


class SystemValues(Loop, Stream):
    pass


class LineValues(Stream):
    line: Annotated[int, Count(N_("Line No."), 1, MOST_LINES)]


class Period(Table):
    kind: Annotated[PeriodKind, KIND]
    start: Annotated[datetime, START]
    end: Annotated[datetime, END]
    source: Annotated[Source, Choice(N_("Source"), SOURCES)]
    system: SystemValues
    lines: list[LineValues] = []
    rollovers: dict[str, float] = {}  # Where each amount's counter starts again from 0.
    disbelieved: Annotated[str | None, Words(N_("Implausible values, left out"), 10_000)] = None

    @model_validator(mode="after")
    def _is_a_period(self) -> Self:
        if not timedelta() < self.end - self.start <= LONGEST:
            raise FieldProblem(_("must be after the start, by a day at most"), "end")
        return self

    def stream(self, line: int | None) -> Stream | None:
        """The system's if no line is named."""
        return next((each for each in self.lines if each.line == line), None) if line else self.system


class Gap(NamedTuple):
    start: datetime
    end: datetime
