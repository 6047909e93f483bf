"""A Modbus link that believes a reply only if it fits the request."""

import logging
import struct
import time
from collections.abc import Callable, Mapping

from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from pymodbus.exceptions import ModbusException
from pymodbus.pdu import ModbusPDU

from fieldtool.devices.profile import Point
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import FieldtoolError
from fieldtool.language import _

TIMEOUT_S = 1.0
MOST_REGISTERS = 125

# Its log would otherwise be printed over the screen; every failure is raised anyway.
logging.getLogger("pymodbus").addHandler(logging.NullHandler())
logging.getLogger("pymodbus").propagate = False


class LinkError(FieldtoolError):
    """The instrument could not be read or commanded. The text says what to check."""


class ModbusLink:
    def __init__(self, settings: LinkSettings) -> None:
        self._settings = settings
        self._client: ModbusTcpClient | ModbusSerialClient
        # No retries: a command whose reply is lost must not be sent again.
        if settings.link == "tcp":
            self._client = ModbusTcpClient(
                str(settings.host), port=settings.tcp_port, timeout=TIMEOUT_S, retries=0
            )
        else:
            self._client = ModbusSerialClient(
                str(settings.port),
                baudrate=settings.baud,
                parity=settings.parity,
                stopbits=settings.stop_bits,
                timeout=TIMEOUT_S,
                retries=0,
            )

    def read(self, points: Mapping[str, Point]) -> dict[str, float]:
        """Contiguous points are read in one request."""
        values = {}
        for start, count, names in _blocks(points):
            data = self._read_registers(start, count)
            for name in names:
                offset = 2 * (points[name].address - start)
                values[name] = points[name].decode(data[offset : offset + 2 * points[name].registers])
        return values

    def write(self, point: Point, value: float) -> None:
        unit = self._settings.unit
        if point.type == "bit":
            self._exchange(5, lambda: self._client.write_coil(point.address, bool(value), device_id=unit))
        else:
            words = list(struct.unpack(f">{point.registers}H", point.encode(value)))
            self._exchange(16, lambda: self._client.write_registers(point.address, words, device_id=unit))

    def close(self) -> None:
        self._client.close()  # type: ignore[no-untyped-call]

    def _read_registers(self, start: int, count: int) -> bytes:
        unit = self._settings.unit
        reply = self._exchange(
            3, lambda: self._client.read_holding_registers(start, count=count, device_id=unit)
        )
        if len(reply.registers) != count:
            raise self._lost(_("The reply from {place} does not fit the request"))
        return struct.pack(f">{count}H", *reply.registers)

    def _exchange(self, function: int, send: Callable[[], ModbusPDU]) -> ModbusPDU:
        if not self._client.connect():
            raise LinkError(
                _("Cannot open {place}: check the cable and the address", place=self._settings.place())
            )
        try:
            reply = send()
        except (ModbusException, OSError):
            raise self._lost(_("No reply from {place}: check the cable, the unit and the speed")) from None
        if reply.isError():
            raise LinkError(
                _("The instrument refused with code {code}: check the profile", code=reply.exception_code)
            )
        if reply.function_code != function:
            raise self._lost(_("The reply from {place} does not fit the request"))
        return reply

    def _lost(self, message: str) -> LinkError:
        """Wait out a late reply and drop it, or it would be taken for the answer to the next request."""
        if self._settings.link != "tcp":
            time.sleep(TIMEOUT_S)
        self.close()
        return LinkError(message.format(place=self._settings.place()))


def _blocks(points: Mapping[str, Point]) -> list[tuple[int, int, list[str]]]:
    blocks: list[tuple[int, int, list[str]]] = []
    for name, point in sorted(points.items(), key=lambda item: item[1].address):
        start, count, names = blocks[-1] if blocks else (-1, 0, [])
        if start + count == point.address and count + point.registers <= MOST_REGISTERS:
            blocks[-1] = (start, count + point.registers, [*names, name])
        else:
            blocks.append((point.address, point.registers, [name]))
    return blocks
