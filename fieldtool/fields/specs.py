"""The kinds of value that a field can hold. Each reads a typed or stored value, and shows one."""

import unicodedata
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from fieldtool.fields.numbers import read_number
from fieldtool.language import N_, _, written


class When:
    """Makes a field apply only while another field of its table has one of these values."""

    def __init__(self, name: str, *values: object) -> None:
        self.name, self.values = name, values

    def holds(self, table: Mapping[str, Any]) -> bool:
        return table.get(self.name) in self.values


@dataclass(frozen=True, eq=False)
class Spec:
    """Annotates a model's field. `label` and `hint` are untranslated."""

    label: str
    _: KW_ONLY
    hint: str = ""
    when: When | None = None
    needed: bool = False  # Required whenever `when` holds.
    headings: tuple[str, ...] = ()  # Other names for its column in people's tables.

    def read(self, raw: Any) -> Any:
        """The clean value. Raises ValueError if `raw` is not allowed."""
        return raw

    def show(self, value: Any) -> str:
        return str(value)

    def allowed(self) -> str:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.read, handler(source))


@dataclass(frozen=True, eq=False)
class Number(Spec):
    """The bounds are those of plausibility: they catch a slip of unit or digit."""

    unit: str
    low: float
    high: float

    def read(self, raw: Any) -> float:
        value = read_number(raw) if isinstance(raw, str) else raw
        if type(value) not in (int, float) or not self.low <= value <= self.high:
            raise ValueError(raw)
        return float(value)

    def show(self, value: float) -> str:
        return written(value)

    def allowed(self) -> str:
        bounds = _("a number from {low} to {high}", low=written(self.low), high=written(self.high))
        return f"{bounds} {_(self.unit)}".strip()


@dataclass(frozen=True, eq=False)
class Count(Spec):
    low: int
    high: int

    def read(self, raw: Any) -> int:
        value = Number(self.label, "", self.low, self.high).read(raw)
        if not value.is_integer():
            raise ValueError(raw)
        return int(value)

    def allowed(self) -> str:
        return _("a whole number from {low} to {high}", low=self.low, high=self.high)


@dataclass(frozen=True, eq=False)
class Words(Spec):
    longest: int = 200

    def read(self, raw: Any) -> str:
        if type(raw) not in (str, int):
            raise ValueError(raw)
        text = unicodedata.normalize("NFC", " ".join(str(raw).split()))
        is_garbled = "\ufffd" in text or any(unicodedata.category(char) in ("Cc", "Cs") for char in text)
        if len(text) > self.longest or is_garbled:
            raise ValueError(raw)
        return text

    def allowed(self) -> str:
        return _("text of up to {longest} characters", longest=self.longest)


@dataclass(frozen=True, eq=False)
class Secret(Spec):
    """Text that is never shown, not even in an error."""

    shortest: int = 1

    def read(self, raw: Any) -> str:
        if not isinstance(raw, str) or len(raw) < self.shortest:
            raise ValueError
        return raw

    def allowed(self) -> str:
        return _("at least {shortest} characters", shortest=self.shortest) if self.shortest > 1 else _("text")


class Day(Spec):
    def read(self, raw: Any) -> date:
        if isinstance(raw, date):
            day = raw.date() if isinstance(raw, datetime) else raw
        elif "." in str(raw):
            day = date(*map(int, reversed(str(raw).split(".")[:3]))) if str(raw).count(".") == 2 else date.min
        else:
            day = date.fromisoformat(str(raw).strip())
        if not 1990 <= day.year <= 2200:
            raise ValueError(raw)
        return day

    def show(self, value: date | str) -> str:
        return f"{self.read(value):%d.%m.%Y}"

    def allowed(self) -> str:
        return _("a date such as 31.12.2027")


@dataclass(frozen=True, eq=False)
class Choice(Spec):
    """`options` maps values to labels. On a form, choosing a value of `presets` fills other fields."""

    options: Mapping[Any, str]
    presets: Mapping[Any, Mapping[str, float]] = field(default_factory=dict)

    def read(self, raw: Any) -> Any:
        for option in self.options:
            if str(option).casefold() == str(raw).strip().casefold():
                return option
        raise ValueError(raw)

    def show(self, value: Any) -> str:
        return _(self.options[value])

    def allowed(self) -> str:
        return _("one of {options}", options=", ".join(str(option).lower() for option in self.options))


@dataclass(frozen=True, eq=False)
class Flag(Choice):
    options: Mapping[Any, str] = field(default_factory=lambda: {True: N_("yes"), False: N_("no")})


class Rows(Spec):
    """A list of tables."""

    def show(self, value: list[Any]) -> str:
        return _("rows: {count}", count=len(value))

    def allowed(self) -> str:
        return _("a list of tables")
