"""Who and what a verification is about: the facts that certificates, lists and the registry need."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated

from pydantic import ConfigDict

from fieldtool.errors import InputError
from fieldtool.fields import Day, Number, Table, Words
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.papers.document import Block

# Latin capitals, and the Cyrillic ones that look the same.
LOOK_ALIKES = str.maketrans("ABCEHKMOPTXY", "АВСЕНКМОРТХУ")


def comparable(text: str) -> str:
    """For comparing and searching: case, look-alike letters and Ё make no difference."""
    return " ".join(text.upper().translate(LOOK_ALIKES).replace("Ё", "Е").split())


def instrument_key(type_name: str | None, serial: str | None) -> str:
    """The same for one instrument, however two verifiers spell it. Empty if it has no serial number."""
    if not serial:
        return ""
    return (
        "".join(filter(str.isalnum, comparable(type_name or ""))) + "/" + comparable(serial).replace(" ", "")
    )


class Site(Table):
    system: Annotated[str | None, Words(N_("Metering system (СИКН) No."))] = None
    station: Annotated[str | None, Words(N_("Delivery point (ПСП, НСП)"))] = None


class Ambient(Table):
    temperature_c: Annotated[float | None, Number(N_("Air temperature"), "°C", -70, 70)] = None
    humidity_pct: Annotated[float | None, Number(N_("Relative humidity"), "%", 0, 100)] = None
    pressure_kpa: Annotated[float | None, Number(N_("Atmospheric pressure"), N_("kPa"), 60, 110)] = None

    def in_words(self) -> list[str]:
        quantities = (
            ("температура воздуха {} °C", self.temperature_c),
            ("относительная влажность {} %", self.humidity_pct),
            ("атмосферное давление {} кПа", self.pressure_kpa),
        )
        return [text.format(as_given(value)) for text, value in quantities if value is not None]


class Instrument(Table):
    type: Annotated[str | None, Words(N_("Type"))] = None
    serial: Annotated[str | None, Words(N_("Serial number"))] = None
    approval_number: Annotated[str | None, Words(N_("Type-approval number"))] = None
    owner: Annotated[str | None, Words(N_("Owner"))] = None

    def name(self) -> str:
        return " ".join(filter(None, (self.type, self.serial and f"№ {self.serial}")))


class Standard(Instrument):
    """An instrument that the verification relies on, and so must have a valid certificate."""

    registry_number: Annotated[str | None, Words(N_("Number as a standard in the registry"))] = None
    certificate: Annotated[str | None, Words(N_("Certificate number"))] = None
    valid_until: Annotated[date | None, Day(N_("Certificate valid until"))] = None

    def require_valid_on(self, day: date, clause: str) -> None:
        if self.valid_until and self.valid_until < day:
            raise InputError(
                _(
                    "The certificate of {name} expired on {day}, so it cannot be used ({clause})",
                    name=self.name(),
                    day=f"{self.valid_until:%d.%m.%Y}",
                    clause=clause,
                ),
                "valid_until",
            )


class Verifier(Table):
    # It travels in signed papers, where a later release may add keys.
    model_config = ConfigDict(extra="ignore")

    name: Annotated[str, Words(N_("Surname and initials"))]
    organisation: Annotated[str, Words(N_("Organisation"))]
    position: Annotated[str | None, Words(N_("Position"))] = None
    accreditation: Annotated[str | None, Words(N_("Accreditation number"))] = None


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """The texts are Russian, since they go on legal papers."""

    kind: str  # What sort of instrument it is.
    instrument: Instrument
    scope: str
    standards: Sequence[tuple[str, Standard]]  # Each with what sort it is.
    influences: Sequence[str]
    conclusion_subject: str  # Completed on the protocol by «годен» or «не годен».
    admission: str  # The certificate's conclusion.
    reverse: Sequence[Block]  # The certificate's reverse side.
    interval_months: int
    when_fit: Sequence[Block] = ()  # What the protocol's form adds under a conclusion of «годен».
