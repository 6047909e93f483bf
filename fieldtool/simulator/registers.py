"""A simulated Modbus instrument: its registers, in any dialect and byte order."""

import math
import struct
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fieldtool import __version__
from fieldtool.simulator.faults import Faults

ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE, NO_PERMISSION = 1, 2, 3, 5
BIT = "?"
IDENTIFY = bytes.fromhex("2B 0E")  # Read device identification.
IDENTITY = (b"fieldtool", b"simulator", __version__.encode())  # Vendor, product and revision.
DIALECTS, ORDERS = ("standard", "enron", "modicon"), ("ABCD", "CDAB", "BADC", "DCBA")


class Refused(Exception):
    """Carries a Modbus exception code."""


@dataclass(frozen=True)
class Register:
    format: str  # As in `struct`: "f", "d", "H", "i", "8s", or BIT.
    read: Callable[[], Any] | None = None
    write: Callable[[Any], object] | None = None
    measured: bool = False  # Then it can freeze, and if a float, turn NaN.


def setting(format: str, owner: object, name: str) -> Register:
    """A register that is an attribute of `owner`."""
    return Register(format, lambda: getattr(owner, name), lambda value: setattr(owner, name, value))


class ModbusDevice:
    """Registers and coils go by wire address in the standard dialect, and by point number in the others."""

    def __init__(
        self, dialect: str = "standard", order: str | None = None, faults: Faults | None = None
    ) -> None:
        self.dialect, self.faults = dialect, faults or Faults()
        self.order = order or ("CDAB" if dialect == "modicon" else "ABCD")
        self.registers: dict[int, Register] = {}
        self.coils: dict[int, Register] = {}
        self.before_request: list[Callable[[], object]] = []  # Such as moving the clock on.
        # Each takes a wire address and a quantity, and gives the data, or None if it is not theirs.
        self.raw_readers: list[Callable[[int, int], bytes | None]] = []
        self._served: dict[int, Any] = {}
        self._logins: dict[int, Register] = {}
        self.logged_in = True

    def require_login(self, number: int, text: bytes = b"") -> None:
        """As an OMNI 4000/7000 does."""

        def attempt(given: int | bytes) -> None:
            self.logged_in = given in (number, text.ljust(8, b"\0") if text else None)
            if not self.logged_in:
                raise Refused(NO_PERMISSION)

        self._logins = {6950: Register("I", write=attempt), 4850: Register("8s", write=attempt)}
        self.registers |= self._logins
        self.logged_in = False

    def answer(self, request: bytes) -> bytes:
        """From a request's function code and data to the reply's."""
        for hook in self.before_request:
            hook()
        function = request[0]
        if request.startswith(IDENTIFY):
            return _identification(request)
        try:
            address, operand = struct.unpack_from(">HH", request, 1)
            number = address + (self.dialect == "modicon")
            if not (self.logged_in or (function == 16 and number in self._logins)):
                raise Refused(NO_PERMISSION)
            if function in (1, 2, 3, 4):
                data = self._bits(number, operand) if function < 3 else self._read(address, number, operand)
                if len(data) > 250:
                    raise Refused(ILLEGAL_VALUE)
                return bytes([function, len(data)]) + data
            self._write(function, number, operand, request)
        except Refused as refusal:
            return bytes([function | 0x80, *refusal.args])
        except struct.error:
            return bytes([function | 0x80, ILLEGAL_VALUE])
        return request[:5]

    def _bits(self, number: int, quantity: int) -> bytes:
        bits = [bool(_get(self.coils.get(number + place))) for place in range(quantity)]
        return sum(bit << place for place, bit in enumerate(bits)).to_bytes((quantity + 7) // 8, "little")

    def _read(self, address: int, number: int, quantity: int) -> bytes:
        for reader in self.raw_readers:
            if (raw := reader(address, quantity)) is not None:
                return raw
        found = self._span(number, quantity)
        is_measured = any(register.measured for register in found.values())
        fault = self.faults.take(("frozen", "nan")) if is_measured else None
        data = b""
        for place, register in found.items():
            if not (fault == "frozen" and register.measured and place in self._served):
                self._served[place] = _get(register)
            is_nan = fault == "nan" and register.measured and register.format in "fd"
            value = math.nan if is_nan else self._served[place]
            data += self._ordered(register, struct.pack(">" + register.format, value))
        return data

    def _write(self, function: int, number: int, operand: int, request: bytes) -> None:
        if function == 5:
            _put(self.coils.get(number), operand == 0xFF00)
            return
        if function not in (6, 16):
            raise Refused(ILLEGAL_FUNCTION)
        found = list(self._span(number, 1 if function == 6 else operand).values())
        data = request[3:] if function == 6 else request[6:]
        if len(data) != sum(map(_size, found)):
            raise Refused(ILLEGAL_VALUE)
        for register in found:
            part, data = data[: _size(register)], data[_size(register) :]
            _put(register, *struct.unpack(">" + register.format, self._ordered(register, part)))

    def _span(self, number: int, quantity: int) -> dict[int, Register]:
        found = {}
        while quantity > 0:
            if not (register := self.registers.get(number)):
                raise Refused(ILLEGAL_ADDRESS)
            found[number], words = register, _size(register) // 2
            number += words if self.dialect == "standard" else 1
            quantity -= 1 if self.dialect == "enron" else words
        if quantity or not found:
            raise Refused(ILLEGAL_VALUE)
        return found

    def _ordered(self, register: Register, data: bytes) -> bytes:
        if register.format not in ("fd" if self.dialect == "modicon" else "fdiI"):
            return data
        flip = {"ABCD": 0, "BADC": 1, "CDAB": len(data) - 2, "DCBA": len(data) - 1}[self.order]
        return bytes(data[place ^ flip] for place in range(len(data)))


def _identification(request: bytes) -> bytes:
    """So that its readings are marked as simulated, whatever profile they are read through."""
    match tuple(request[2:]):
        case (1 | 2 | 3, _first):
            objects = list(enumerate(IDENTITY))
        case (4, number) if number < len(IDENTITY):
            objects = [(number, IDENTITY[number])]
        case _:
            return bytes([request[0] | 0x80, ILLEGAL_ADDRESS])
    head = request[:3] + bytes([0x81, 0, 0, len(objects)])  # Basic objects, and no more follow.
    return head + b"".join(bytes([number, len(text)]) + text for number, text in objects)


def _size(register: Register) -> int:
    return struct.calcsize(">" + register.format)


def _get(register: Register | None) -> Any:
    if not (register and register.read):
        raise Refused(ILLEGAL_ADDRESS)
    return register.read()


def _put(register: Register | None, value: Any) -> None:
    if not (register and register.write):
        raise Refused(ILLEGAL_ADDRESS)
    register.write(value)
