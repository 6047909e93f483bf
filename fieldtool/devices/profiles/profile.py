"""Profiles: which point of an instrument holds which quantity or command."""

import re
from typing import Annotated, Any, Self

from pydantic import field_validator, model_validator

from fieldtool.devices.archives.layout import Archives
from fieldtool.devices.profiles.point import ORDERS, Point
from fieldtool.devices.profiles.quantities import conversion_of
from fieldtool.fields import Choice, FieldProblem, Flag, Table, When, Words
from fieldtool.language import N_, _

MODBUS_DIALECTS = {
    "standard": N_("standard"),
    "enron": N_("Enron, OMNI native"),
    "modicon": N_("Modicon-compatible"),
}
LINE_ENDS = {"LF": b"\n", "CR": b"\r", "CRLF": b"\r\n"}
NAME = re.compile(r"[a-z0-9_]+(\.[a-z0-9_]+)*")
# Outside the standard dialect, the thousands digit of a point's number tells its type.
TYPE_BY_THOUSANDS = {1: "bit", 3: "int16", 4: "text", 5: "int32", 7: "float32"}
TEXT = When("dialect", "text")


class Heading(Table):
    """What a profile says of the instrument as a whole."""

    name: Annotated[str, Words(N_("Instrument model"), 60)]
    dialect: Annotated[str, Choice(N_("Dialect"), MODBUS_DIALECTS | {"text": N_("text commands")})] = (
        "standard"
    )
    order: Annotated[str | None, Choice(N_("Byte order"), ORDERS)] = None
    note: Annotated[str | None, Words(N_("Description"), 600)] = None
    simulated: Annotated[bool, Flag(N_("It is a simulator"))] = False
    line_end: Annotated[str, Choice(N_("End of line"), {name: name for name in LINE_ENDS}, when=TEXT)] = "LF"
    ack: Annotated[str | None, Words(N_("Its answer to a command"), when=TEXT)] = None
    error_query: Annotated[str | None, Words(N_("Query for errors"), when=TEXT)] = None


class Profile(Heading):
    points: dict[str, Point] = {}  # `pulses` in the table [points.run] is named run.pulses.
    archives: Archives | None = None

    @field_validator("points", mode="before")
    @classmethod
    def _flatten(cls, given: Any) -> Any:
        return _flattened(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _points_suit_it(self) -> Self:
        if not (self.error_query or "").isascii():
            raise FieldProblem(_("use Latin letters, and no braces but a command's {value}"), "error_query")
        for name, point in self.points.items():
            try:
                self._check(name, point)
            except FieldProblem as problem:
                raise FieldProblem(str(problem), "points", name) from None
        return self

    def _check(self, name: str, point: Point) -> None:
        if not NAME.fullmatch(name):
            raise FieldProblem(_("name a point with small Latin letters, digits, “_” and “.”"))
        conversion_of(name, point)
        if not point.mapped:
            return
        if self.dialect == "text":
            if point.address is not None or (point.access != "read" and not point.command):
                raise FieldProblem(_("the text dialect takes a query to read and a command to write"))
        elif point.query or point.command:
            raise FieldProblem(_("Modbus takes an address, not a query or a command"))
        elif not self.type_of(point):
            raise FieldProblem(_("give its type"))

    def type_of(self, point: Point) -> str | None:
        if point.type or self.dialect == "standard":
            return point.type
        return "float64" if point.address is None else TYPE_BY_THOUSANDS.get(point.number(1) // 1000)

    def mapped(self, group: str | None = None) -> list[str]:
        """The names that lead somewhere: all of them, or one group's. "" is the group of the plain names."""
        return [
            name
            for name, point in self.points.items()
            if point.mapped and group in (None, name.rpartition(".")[0])
        ]


def _flattened(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    points: dict[str, Any] = {}
    for key, value in table.items():
        is_group = isinstance(value, dict) and any(isinstance(each, dict) for each in value.values())
        found = _flattened(value, f"{prefix}{key}.") if is_group else {prefix + key: value}
        if twice := found.keys() & points.keys():
            raise FieldProblem(_("is given twice"), min(twice))
        points |= found
    return points
