"""One point of a profile, as its author describes it."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Flag, Number, Table, Words
from fieldtool.language import N_, _

TYPES = ("bit", "int16", "uint16", "int32", "uint32", "float32", "float64", "text")
ORDERS = {order: order for order in ("ABCD", "CDAB", "BADC", "DCBA")}
ACCESS = {"read": N_("read only"), "write": N_("setting"), "command": N_("command")}
KNOWN = {
    "documented": N_("documented"),
    "second-hand": N_("second-hand"),
    "measured": N_("measured"),
    "unconfirmed": N_("no source"),
    "unknown": N_("not known"),
}
BY_METER_RUN = re.compile(r"(\d+)[nN](\d+)")  # As in 7n05.


class Address(Count):
    def read(self, raw: Any) -> Any:
        text = raw.strip() if isinstance(raw, str) else ""
        if BY_METER_RUN.fullmatch(text):
            super().read(text.lower().replace("n", "1"))
            return text.lower()
        if hexadecimal := re.fullmatch(r"0[xX]([0-9a-fA-F]+)|([0-9][0-9a-fA-F]*)[hH]", text):
            return super().read(int(hexadecimal[1] or hexadecimal[2], 16))
        if re.search(r"[.,]\d{3}", text):  # 7.100 might be 7100, and would be read as 7.1.
            raise ValueError(raw)
        return super().read(raw)

    def allowed(self) -> str:
        return _("an address from 0 to 65535, such as 246, 0x00F6 or 7n05")


def _amount(label: str, hint: str, low: float = -1e15) -> Number:
    return Number(label, "", low, 1e15, hint=hint)


class Point(Table):
    """With no address, query or command, it is a blank for the owner to fill in."""

    address: Annotated[
        int | str | None, Address(N_("Address"), 0, 65535, hint=N_("In 7n05, n stands for the meter run."))
    ] = None
    type: Annotated[str | None, Choice(N_("Type"), {name: name for name in TYPES})] = None
    unit: Annotated[
        str | None, Words(N_("Unit in the instrument"), 20, hint=N_("Such as bar, kPa, kgf/cm² or kg/h."))
    ] = None
    scale: Annotated[float, _amount(N_("Scale"), N_("The stored number is multiplied by it."))] = 1
    order: Annotated[str | None, Choice(N_("Byte order"), ORDERS)] = None
    access: Annotated[Literal["read", "write", "command"], Choice(N_("Access"), ACCESS)] = "read"
    known: Annotated[str, Choice(N_("How well it is known"), KNOWN)] = "unconfirmed"
    note: Annotated[str | None, Words(N_("Description"), 300)] = None
    input: Annotated[bool, Flag(N_("Input table (functions 02, 04)"))] = False
    length: Annotated[int, Count(N_("Characters of text"), 2, 240)] = 8
    run_step: Annotated[int, Count(N_("Addresses between meter runs"), 0, 65535)] = 0
    rollover: Annotated[
        float | None, _amount(N_("Rolls over at"), N_("The stored number at which a totalizer shows 0."), 1)
    ] = None
    absent: Annotated[
        float | None, _amount(N_("Means “not fitted”"), N_("The stored number that stands for no value."))
    ] = None
    frozen_after_s: Annotated[float | None, Number(N_("Frozen if unchanged for"), "s", 0.001, 86400)] = None
    codes: Annotated[
        str | None, Words(N_("Meanings of codes"), 2000, hint=N_("Such as 1=no flow; 2=leaking seal."))
    ] = None
    query: Annotated[str | None, Words(N_("Text query"), hint=N_("Such as SOUR:CURR?"))] = None
    command: Annotated[str | None, Words(N_("Text command"), hint=N_("Such as SOUR:CURR {value}"))] = None

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if not self.scale:
            raise FieldProblem(_("cannot be zero"), "scale")
        if self.length % 2:
            raise FieldProblem(_("must be even, as a register holds two characters"), "length")
        if self.input and self.access != "read":
            raise FieldProblem(_("the input table cannot be written"), "access")
        if self.command and self.access == "read":
            raise FieldProblem(_("a point with a command needs the access “write” or “command”"), "access")
        if self.codes and not all(re.fullmatch(r"\s*-?\d+\s*=.+", each) for each in self._code_pairs()):
            raise FieldProblem(_("write them as 1=no flow; 2=leaking seal"), "codes")
        for name in ("query", "command"):
            text = (getattr(self, name) or "").replace("{value}", "" if name == "command" else "{")
            if not text.isascii() or "{" in text or "}" in text:
                raise FieldProblem(_("use Latin letters, and no braces but a command's {value}"), name)
        return self

    @property
    def mapped(self) -> bool:
        return self.address is not None or bool(self.query or self.command)

    def number(self, meter_run: int) -> int:
        """The address for this meter run, counted from 1."""
        if isinstance(self.address, str):
            return int(self.address.replace("n", str(meter_run)))
        assert self.address is not None
        return self.address + self.run_step * (meter_run - 1)

    def meanings(self) -> dict[int, str]:
        pairs = (each.partition("=") for each in self._code_pairs())
        return {int(code): meaning.strip() for code, _sign, meaning in pairs}

    def _code_pairs(self) -> list[str]:
        return [each for each in (self.codes or "").split(";") if each.strip()]
