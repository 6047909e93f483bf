"""Serial ports and TCP connections, behind one small interface. Any failure is an OSError or a PortError."""

import errno
import os
import socket
import time
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Protocol

import serial
from serial.tools import list_ports

from fieldtool.claims import Claim, Taken
from fieldtool.devices.errors import PortError, SettingsRefused
from fieldtool.devices.settings import LinkSettings
from fieldtool.language import N_, _

CHUNK = 4096
PSEUDO_TERMINALS = ("/dev/pts/", "/dev/ttys")  # On Linux and macOS.
SLICE_S, HANDOVER_S = 0.02, 0.5
UNSUITED = N_("{place} does not accept these settings: check the speed, parity and RTS")
OPENING_HINTS = {
    errno.EACCES: N_("check that you may use it (on Linux, the group dialout)"),
    **dict.fromkeys((errno.EBUSY, errno.EAGAIN), N_("check that no other program is using it")),
}


class Port(Protocol):
    is_local: bool  # Whether a program on this computer is at the other end.

    def send(self, data: bytes) -> None: ...

    def receive(self, wait_s: float) -> bytes:
        """Whatever has arrived, as soon as anything has. Empty if nothing came in time."""

    def close(self) -> None: ...


def open_port(settings: LinkSettings) -> Port:
    try:
        return SerialPort(settings) if settings.is_serial else TcpPort(settings)
    except (OSError, UnicodeError) as error:
        code = error.errno if isinstance(error, OSError) and settings.is_serial else None
        hint = _(OPENING_HINTS.get(code or 0, N_("check the cable and the address")))
        raise PortError(_("Cannot open {place}: {hint}", place=settings.place(), hint=hint)) from None


def serial_ports() -> dict[str, str]:
    """Descriptions by name, USB adapters first. A name that survives replugging is preferred."""
    lasting = {str(path.resolve()): str(path) for path in Path("/dev/serial/by-id").glob("*")}
    ports = sorted(list_ports.comports(), key=lambda port: (port.vid is None, port.device))
    return {lasting.get(port.device, port.device): port.description.replace("n/a", "") for port in ports}


class TcpPort:
    def __init__(self, settings: LinkSettings) -> None:
        self._patience_s = max(settings.timeout_s, 1)
        self._socket = socket.create_connection((settings.host, settings.tcp_port), self._patience_s)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.is_local = ip_address(self._socket.getpeername()[0]).is_loopback

    def send(self, data: bytes) -> None:
        self._socket.settimeout(self._patience_s)
        self._socket.sendall(data)

    def receive(self, wait_s: float) -> bytes:
        self._socket.settimeout(max(wait_s, 0))
        try:
            data = self._socket.recv(CHUNK)
        except (TimeoutError, BlockingIOError):
            return b""
        if not data:
            raise ConnectionResetError
        return data

    def close(self) -> None:
        self._socket.close()


class SerialPort:
    def __init__(self, settings: LinkSettings) -> None:
        self._rts_to_send = {"off": None, "high": True, "low": False}[settings.rts]
        # The timeout is set once, as pyserial reprograms the whole port at each change.
        self._serial = serial.Serial(
            baudrate=settings.baud,
            bytesize=settings.data_bits,
            parity=settings.parity,
            stopbits=settings.stop_bits,
            timeout=SLICE_S,
            write_timeout=max(settings.timeout_s, 1),
            exclusive=True,
        )
        self._serial.port = settings.port
        self._turn(sending=False)  # Or opening the port would seize the bus for a moment.
        self._claim = _claim(str(settings.port), 2 * settings.timeout_s + HANDOVER_S)
        try:
            self._serial.open()
            self._turn(sending=False)
        except Exception as error:  # termios has an error of its own, and does not exist on Windows.
            is_missing = isinstance(error, OSError) and not self._serial.is_open
            self.close()
            if is_missing:
                raise
            raise SettingsRefused(_(UNSUITED, place=settings.place())) from None
        self.is_local = os.path.realpath(str(settings.port)).startswith(PSEUDO_TERMINALS)

    def send(self, data: bytes) -> None:
        self._turn(sending=True)
        try:
            self._serial.write(data)
            if self._rts_to_send is not None:
                self._await_last_bit()
        finally:
            self._turn(sending=False)

    def receive(self, wait_s: float) -> bytes:
        deadline = time.monotonic() + wait_s
        while not (waiting := self._serial.in_waiting) and (left_s := deadline - time.monotonic()) > 0:
            if left_s < SLICE_S:  # Such as the gap between frames, which a whole slice would stretch.
                time.sleep(left_s)
            elif first := self._serial.read(1):
                return first + self._serial.read(self._serial.in_waiting)
        return self._serial.read(waiting)

    def close(self) -> None:
        with suppress(OSError):
            self._serial.close()
        self._claim.release()

    def _turn(self, sending: bool) -> None:
        if self._rts_to_send is not None:
            self._serial.rts = sending == self._rts_to_send

    def _await_last_bit(self) -> None:
        try:
            self._serial.flush()
        except Exception as error:  # As above.
            raise OSError from error


def _claim(port: str, patience_s: float) -> Claim:
    """The page that was just left may still be waiting for its last reply."""
    deadline = time.monotonic() + patience_s
    while True:
        try:
            return Claim(os.path.realpath(port), port)
        except Taken as error:
            if time.monotonic() > deadline:
                raise PortError(str(error)) from None
        time.sleep(SLICE_S)
