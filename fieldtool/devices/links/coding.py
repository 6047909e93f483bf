"""Values as the bytes of Modbus registers."""

import math
import struct
from dataclasses import dataclass

from fieldtool.errors import InputError
from fieldtool.language import _

Value = float | str  # As the instrument stores it: before any scale or unit.
FORMATS = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f", "float64": ">d"}


@dataclass(frozen=True)
class Coding:
    """In an order, A is the most significant byte. Doubles and text follow the same swaps."""

    type: str
    order: str = "ABCD"
    length: int = 8  # Of text.

    @property
    def size(self) -> int:
        """In bytes. A bit is carried as one byte, 0 or 1."""
        if self.type in FORMATS:
            return struct.calcsize(FORMATS[self.type])
        return self.length if self.type == "text" else 1

    def decode(self, data: bytes) -> Value:
        if self.type == "bit":
            return float(data[0])
        data = self._swapped(data)
        if self.type == "text":
            text = data.partition(b"\0")[0].decode("cp1251", "replace").strip()
            return "".join(char if char.isprintable() else "?" for char in text)
        (value,) = struct.unpack(FORMATS[self.type], data)
        return _shortest(value) if self.type == "float32" and math.isfinite(value) else float(value)

    def encode(self, value: Value) -> bytes:
        try:
            return self._swapped(self._packed(value))
        except (ValueError, OverflowError, struct.error):
            raise InputError(_("The value does not fit a point of type {type}", type=self.type)) from None

    def _packed(self, value: Value) -> bytes:
        if isinstance(value, str) != (self.type == "text"):
            raise ValueError
        if isinstance(value, str):
            if len(data := value.encode("cp1251")) > self.length:
                raise ValueError
            return data.ljust(self.length, b"\0")
        if not math.isfinite(value):
            raise ValueError
        if self.type.startswith("float"):
            return struct.pack(FORMATS[self.type], value)
        if abs(value - round(value)) > 1e-6 or (self.type == "bit" and value not in (0, 1)):
            raise ValueError
        return struct.pack(FORMATS.get(self.type, "B"), round(value))

    def _swapped(self, data: bytes) -> bytes:
        """Each swap undoes itself, so this serves both ways."""
        words = [data[place : place + 2] for place in range(0, len(data), 2)]
        if self.order in ("CDAB", "DCBA") and self.type != "text":
            words.reverse()
        return b"".join(word[::-1] if self.order in ("BADC", "DCBA") else word for word in words)


def _shortest(value: float) -> float:
    """The shortest decimal that is the same 32-bit float: 21.3, not 21.299999237."""
    for digits in (6, 7, 8):
        short = float(f"{value:.{digits}g}")
        if abs(short) < 3.4028235e38 and struct.pack("f", short) == struct.pack("f", value):
            return short
    return float(f"{value:.9g}")
