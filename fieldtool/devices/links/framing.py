"""Modbus frames. pymodbus builds them; a reply is believed only if it is exactly one sound frame.

Its clients and its RTU decoder are not used: they retry commands, hunt through noise for something that
passes as a frame, and cannot say why a reply was bad.
"""

from pymodbus.framer import FramerAscii, FramerBase, FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

from fieldtool.devices.errors import Misfit
from fieldtool.devices.links.line import NOISE, TRUNCATED, Garbled
from fieldtool.language import N_

BAD_CHECKSUM = N_("Bad checksum from {place}: check the cable, its shield and terminators, and the parity")
MISFIT = N_("The reply from {place} does not fit the request: check the dialect and for a second master")
ERROR_BIT = 0x80


class Framing:
    framer: type[FramerBase]

    def __init__(self, unit: int) -> None:
        self._unit, self._framer, self._number = unit, self.framer(DecodePDU(False)), 0

    def wrap(self, request: bytes) -> bytes:
        self._number = self._framer.next_transaction_id(self._number)
        return self._framer.encode(request, self._unit, self._number)

    def is_whole(self, data: bytes, size: int) -> bool:
        """`size` is that of the expected function code and data."""
        raise NotImplementedError

    def unwrap(self, data: bytes, size: int) -> bytes:
        """The function code and data."""
        raise NotImplementedError

    def _from_our_unit(self, content: bytes) -> bytes:
        if content[0] != self._unit:
            raise Garbled(MISFIT, Misfit)
        return content[1:]


class Rtu(Framing):
    framer = FramerRTU

    def is_whole(self, data: bytes, size: int) -> bool:
        return len(data) >= self._length(data, size)

    def unwrap(self, data: bytes, size: int) -> bytes:
        if len(data) >= 5 and FramerRTU.check_CRC(data[:-2], int.from_bytes(data[-2:])):
            return self._from_our_unit(data[:-2])
        if data[0] != self._unit or len(data) > self._length(data, size):
            raise Garbled(NOISE)
        raise Garbled(BAD_CHECKSUM if self.is_whole(data, size) else TRUNCATED)

    @staticmethod
    def _length(data: bytes, size: int) -> int:
        return 3 + (2 if len(data) > 1 and data[1] & ERROR_BIT else size)


class Ascii(Framing):
    framer = FramerAscii

    def is_whole(self, data: bytes, size: int) -> bool:
        return b"\n" in data

    def unwrap(self, data: bytes, size: int) -> bytes:
        if not data.startswith(b":"):
            raise Garbled(NOISE)
        if not self.is_whole(data, size):
            raise Garbled(TRUNCATED)
        try:
            content = bytes.fromhex(data[1:].decode("ascii"))
        except ValueError:
            raise Garbled(NOISE) from None
        if len(content) < 4 or not FramerAscii.check_LRC(content[:-1], content[-1]):
            raise Garbled(BAD_CHECKSUM)
        return self._from_our_unit(content[:-1])


class Tcp(Framing):
    framer = FramerSocket

    def is_whole(self, data: bytes, size: int) -> bool:
        return len(data) >= 6 and (any(data[2:5]) or len(data) >= 6 + data[5])

    def unwrap(self, data: bytes, size: int) -> bytes:
        if not self.is_whole(data, size):
            raise Garbled(TRUNCATED)
        if any(data[2:5]) or len(data) != 6 + data[5] or data[5] < 3:
            raise Garbled(NOISE)
        if int.from_bytes(data[:2]) != self._number:
            raise Garbled(MISFIT, Misfit)
        return self._from_our_unit(data[6:])


FRAMINGS: dict[str, type[Framing]] = {"rtu": Rtu, "rtu-tcp": Rtu, "ascii": Ascii, "tcp": Tcp}
