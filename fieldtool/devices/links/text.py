"""A profile's points as lines of text, such as SCPI."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from fieldtool.devices.errors import LinkError, Refused
from fieldtool.devices.links.coding import Value
from fieldtool.devices.links.line import NOISE, TRUNCATED, Garbled, Line
from fieldtool.devices.profiles.profile import LINE_ENDS, Profile
from fieldtool.errors import InputError, shortened
from fieldtool.language import _

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
NO_ERROR = re.compile(r"\+?0+(,.*)?")
HARMLESS = re.compile(r"[A-Za-z0-9_.+-]+")  # Nothing that could end one command and begin another.
SCPI_INFINITY = 9.9e37  # SCPI's "not a number" is 9.91e37.


class TextLink:
    def __init__(self, line: Line, profile: Profile) -> None:
        self._line, self._profile = line, profile

    def read(self, names: Iterable[str]) -> dict[str, Value]:
        return {name: self._value(name, self.ask(str(self._profile.points[name].query))) for name in names}

    def as_stored(self, name: str, value: Value) -> Value:
        """Raises InputError if the value cannot be put into the point's command."""
        self._word(name, value)
        return value

    def write(self, name: str, value: Value) -> None:
        profile = self._profile
        command = str(profile.points[name].command).replace("{value}", self._word(name, value))
        if not profile.ack:
            self._line.tell(self._framed(command))
        elif (answer := self.ask(command)) != profile.ack:
            raise _refusal(answer)
        if profile.error_query and not NO_ERROR.fullmatch(answer := self.ask(profile.error_query)):
            raise _refusal(answer)

    def ask(self, query: str) -> str:
        request = self._framed(query)

        def parse(data: bytes) -> str:
            text = data.decode("latin-1").strip("\r\n")
            if not (text.isascii() and text.isprintable()) or text == query:
                raise Garbled(NOISE)
            if not _is_whole(data):
                raise Garbled(TRUNCATED)
            return text.strip()

        return self._line.ask(request, _is_whole, parse)

    def _framed(self, text: str) -> bytes:
        return text.encode("ascii") + LINE_ENDS[self._profile.line_end]

    def _word(self, name: str, value: Value) -> str:
        point = self._profile.points[name]
        if isinstance(value, str):
            word = value if point.type == "text" else ""
        elif not math.isfinite(value):
            word = ""
        elif point.codes:
            word = next((meaning for code, meaning in point.meanings().items() if code == value), "")
        else:
            word = format(Decimal(f"{value:.12g}"), "f")
        if not HARMLESS.fullmatch(word):
            raise InputError(_("The value does not fit the command of the point {name}", name=name))
        return word

    def _value(self, name: str, answer: str) -> Value:
        point = self._profile.points[name]
        if point.type == "text":
            return answer
        codes = {meaning.casefold(): code for code, meaning in point.meanings().items()}
        if answer.casefold() in codes:
            return float(codes[answer.casefold()])
        if not NUMBER.fullmatch(answer):
            text = _(
                "“{answer}” is not a number: check the query of {name}", answer=shortened(answer), name=name
            )
            raise LinkError(text)
        return float(answer) if abs(float(answer)) < SCPI_INFINITY else math.nan


def _is_whole(data: bytes) -> bool:
    """Any line end will do, but not one left over from the line before."""
    return data.endswith((b"\n", b"\r")) and bool(data.strip())


def _refusal(answer: str) -> Refused:
    return Refused(_("The instrument answered “{answer}”: check the command", answer=shortened(answer, 80)))
