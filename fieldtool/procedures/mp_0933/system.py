"""The metering system: its settings (table 2), its software (6.2) and its components (6.4.2)."""

from datetime import date
from typing import Annotated, NamedTuple

from fieldtool.fields import Choice, Day, Flag, Number, Rows, Table, When, Words
from fieldtool.fields.quantities import Span
from fieldtool.language import N_
from fieldtool.procedures.particulars import Instrument, comparable

Ends = tuple[float, float]
COMPONENTS = {
    "thermometer": N_("resistance thermometer"),
    "temperature": N_("temperature transmitter"),
    "pressure": N_("pressure transmitter"),
    "densitometer": N_("densitometer"),
    "viscometer": N_("viscometer"),
    "water": N_("water analyser"),
    "computer": N_("flow computer"),
    "flow": N_("quality loop's flow meter"),
    "other": N_("other instrument"),
}
COMPUTER_VERSION = Words(
    N_("Flow computer's software version"),
    60,
    hint=N_("FloBoss S600: keys 5, 7, then VERSION CONTROL APPLICATION SW."),
)
COMPUTER_CHECKSUM = Words(
    N_("Flow computer's software checksum"),
    130,
    hint=N_("FloBoss S600: keys 5, 7, then VERSION CONTROL FILE CSUM."),
)
STATION_VERSION = Words(N_("Operator station's software version"), 60)
STATION_CHECKSUM = Words(N_("Operator station's software checksum"), 130)


class Software(Table):
    computer_version: Annotated[str | None, COMPUTER_VERSION] = None
    computer_checksum: Annotated[str | None, COMPUTER_CHECKSUM] = None
    station_version: Annotated[str | None, STATION_VERSION] = None
    station_checksum: Annotated[str | None, STATION_CHECKSUM] = None


class Settings(Instrument):
    """The defaults are table 2, which describes СИКН № 823."""

    flow_t_h: Annotated[Ends, Span(N_("Range of flow"), N_("t/h"), 0.001, 100_000)] = (45, 65)
    gross_limit_pct: Annotated[float, Number(N_("Limit of error in gross mass"), "%", 0.01, 5)] = 0.25
    net_limit_pct: Annotated[float, Number(N_("Limit of error in net mass"), "%", 0.01, 5)] = 0.35
    pressure_mpa: Annotated[Ends, Span(N_("Range of pressure"), N_("MPa"), 0, 12)] = (0.5, 2.75)
    working_loss_mpa: Annotated[float, Number(N_("Most pressure loss in service"), N_("MPa"), 0, 5)] = 0.2
    proving_loss_mpa: Annotated[float, Number(N_("Most pressure loss in proving"), N_("MPa"), 0, 5)] = 0.4
    temperature_c: Annotated[Ends, Span(N_("Range of temperature"), "°C", -60, 150)] = (5, 30)
    density_kg_m3: Annotated[Ends, Span(N_("Range of density"), N_("kg/m³"), 550, 1250)] = (865, 895)
    viscosity_cst: Annotated[float, Number(N_("Most viscosity at 20 °C"), N_("cSt"), 0.1, 5000)] = 25
    water_mass_pct: Annotated[float, Number(N_("Most water by mass"), "%", 0, 90)] = 0.5
    salts_mg_dm3: Annotated[float, Number(N_("Most chloride salts"), N_("mg/dm³"), 0, 50_000)] = 100
    solids_pct: Annotated[float, Number(N_("Most solids"), "%", 0, 2)] = 0.05
    sulphur_pct: Annotated[float, Number(N_("Most sulphur"), "%", 0, 10)] = 2
    paraffin_pct: Annotated[float, Number(N_("Most paraffin"), "%", 0, 50)] = 6
    hydrogen_sulphide_ppm: Annotated[float, Number(N_("Most hydrogen sulphide"), "ppm", 0, 10_000)] = 20
    mercaptans_ppm: Annotated[float, Number(N_("Most mercaptans"), "ppm", 0, 10_000)] = 40
    vapour_pressure_kpa: Annotated[float, Number(N_("Most vapour pressure"), N_("kPa"), 0, 500)] = 66.7


class System(Software, Settings):
    """Its software is that of the type description."""


class Identifier(NamedTuple):
    name: str
    approved: str
    found: str

    @property
    def matches(self) -> bool:
        return _plain(self.approved) == _plain(self.found)


def _plain(identifier: str) -> str:
    """A display and a document may differ in case, spacing and the mark of a hexadecimal number."""
    return comparable(identifier).replace(" ", "").removeprefix(comparable("0x"))


class Component(Table):
    kind: Annotated[str, Choice(N_("Kind"), COMPONENTS)]
    type: Annotated[str, Words(N_("Type"))]
    serial: Annotated[str, Words(N_("Serial number"))]
    verified: Annotated[
        bool, Flag(N_("Verified"), hint=N_("It has a valid certificate or mark of verification."))
    ]
    valid_until: Annotated[date | None, Day(N_("Valid until"), when=When("verified", True), needed=True)] = (
        None
    )
    certificate: Annotated[str | None, Words(N_("Certificate number"))] = None

    def name(self) -> str:
        return f"{self.type} № {self.serial}"


class Components(Table):
    instruments: Annotated[list[Component], Rows(N_("Instruments of the system"))] = []
