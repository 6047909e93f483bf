"""A profile's points over Modbus. A reply is believed only if it fits the request."""

import struct
from collections.abc import Iterable
from contextlib import suppress

from fieldtool.devices.errors import Misfit, Refused
from fieldtool.devices.links.coding import Value
from fieldtool.devices.links.dialects import Location, blocks, locate
from fieldtool.devices.links.framing import ERROR_BIT, FRAMINGS, MISFIT
from fieldtool.devices.links.line import Garbled, Line
from fieldtool.devices.profiles.profile import Profile
from fieldtool.devices.settings import LinkSettings

READ_REGISTERS, WRITE_BIT, WRITE_REGISTERS = 3, 5, 16
ASK_VENDOR = bytes.fromhex("2B 0E 04 00")  # Read device identification: one object, the vendor's name.


class ModbusLink:
    def __init__(self, line: Line, profile: Profile, settings: LinkSettings) -> None:
        self._line, self._profile, self._settings = line, profile, settings
        self._framing = FRAMINGS[settings.link](settings.unit)
        self._locations: dict[str, Location] = {}

    def locate(self, name: str) -> Location:
        if name not in self._locations:
            self._locations[name] = locate(self._profile.points[name], self._profile, self._settings)
        return self._locations[name]

    def read(self, names: Iterable[str]) -> dict[str, Value]:
        """Contiguous points are read in one request."""
        values = {}
        for block in blocks({name: self.locate(name) for name in names}):
            locations = [self.locate(name) for name in block]
            data = self._read_block(locations)
            for name, location in zip(block, locations, strict=True):
                size = location.coding.size
                values[name], data = location.coding.decode(data[:size]), data[size:]
        return values

    def read_bytes(self, address: int, quantity: int, size: int, function: int = READ_REGISTERS) -> bytes:
        """Any quantity may be asked for, as Enron archives take a record's number there."""
        request = struct.pack(">BHH", function, address, quantity)
        return self._exchange(request, bytes([function, size]), 2 + size)[2:]

    def vendor(self) -> bytes:
        frame = self._framing.wrap(ASK_VENDOR)

        def parse(data: bytes) -> bytes:
            reply = self._framing.unwrap(data, len(data))
            if data == frame or reply[0] & ~ERROR_BIT != ASK_VENDOR[0]:
                raise Garbled(MISFIT, Misfit)
            return reply

        def is_whole(data: bytes) -> bool:  # Its length is not known beforehand.
            with suppress(Garbled):
                return bool(data and parse(data))
            return False

        reply = self._line.ask(frame, is_whole, parse)
        if reply[0] & ERROR_BIT:
            raise Refused.with_code(reply[1])
        return reply[9:]

    def as_stored(self, name: str, value: Value) -> Value:
        """What reading would give after this was written. Raises InputError if it does not fit."""
        coding = self.locate(name).coding
        return coding.decode(coding.encode(value))

    def write(self, name: str, value: Value) -> None:
        location = self.locate(name)
        data = location.coding.encode(value)
        if location.coding.type == "bit":
            request = struct.pack(">BHH", WRITE_BIT, location.address, 0xFF00 * data[0])
        else:
            request = (
                struct.pack(">BHHB", WRITE_REGISTERS, location.address, location.quantity, len(data)) + data
            )
        self._exchange(request, request[:5], 5)

    def _read_block(self, locations: list[Location]) -> bytes:
        first, quantity = locations[0], sum(each.quantity for each in locations)
        if first.coding.type != "bit":
            size = sum(each.coding.size for each in locations)
            return self.read_bytes(first.address, quantity, size, first.function)
        packed = self.read_bytes(first.address, quantity, (quantity + 7) // 8, first.function)
        return bytes(packed[place // 8] >> place % 8 & 1 for place in range(quantity))

    def _exchange(self, request: bytes, beginning: bytes, size: int) -> bytes:
        """The reply must have this beginning and this size, or be a refusal of this very function."""
        frame = self._framing.wrap(request)

        def parse(data: bytes) -> bytes:
            reply = self._framing.unwrap(data, size)
            is_refusal = len(reply) == 2 and reply[0] == request[0] | ERROR_BIT
            # The echo of a read of 17 to 24 bits has the shape of its reply.
            is_echo = data == frame and request[0] != WRITE_BIT
            if is_echo or not (is_refusal or (len(reply) == size and reply.startswith(beginning))):
                raise Garbled(MISFIT, Misfit)
            return reply

        reply = self._line.ask(frame, lambda data: self._framing.is_whole(data, size), parse)
        if reply[0] & ERROR_BIT:
            raise Refused.with_code(reply[1])
        return reply
