"""A simulated instrument's end of a link: it frames requests and replies, and spoils them on demand."""

import re
import threading
import time
from collections.abc import Callable, Iterator

from pymodbus.framer import FramerAscii, FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

from fieldtool.simulator.faults import LINE_FAULTS, Faults

# Takes a Modbus function code and data, or a line of text without its end. None is no reply.
Answer = Callable[[bytes], bytes | None]
FRAMERS = {"tcp": FramerSocket, "rtu": FramerRTU, "ascii": FramerAscii}
WRITES = (5, 6, 15, 16)
STALE_S = 0.2  # Part of a Modbus frame is forgotten after so long.
LOCK = threading.RLock()  # Simulated instruments may be wired to one another, so only one acts at a time.


class Vanish(Exception):
    """The port is to disappear for a while."""


class Responder:
    def __init__(
        self, answer: Answer, framing: str = "tcp", unit: int = 1, faults: Faults | None = None
    ) -> None:
        """`framing` is tcp, rtu, ascii or text."""
        self._answer, self._framing, self._unit = answer, framing, unit
        self._framer = FRAMERS[framing](DecodePDU(True)) if framing in FRAMERS else None
        self.faults = faults or Faults()
        self.writes: list[bytes] = []  # Every one that arrived, whatever became of it.

    def converse(self, receive: Callable[[], bytes], send: Callable[[bytes], object]) -> None:
        """Until `receive` gives nothing."""
        for frame, number, request in self._requests(receive):
            is_write = request[0] in WRITES if self._framer else b"?" not in request
            if is_write:
                self.writes.append(request)
            fault = self.faults.take(LINE_FAULTS, is_write)
            if fault == "vanish":
                raise Vanish
            if fault == "echo":
                send(frame)
            reply = self._reply(request, fault)
            if reply is not None:
                send(self._spoiled(self._framed(reply, number), fault))

    def _requests(self, receive: Callable[[], bytes]) -> Iterator[tuple[bytes, int, bytes]]:
        pending, heard_at = b"", 0.0
        while chunk := receive():
            if self._framer and time.monotonic() - heard_at > STALE_S:
                pending = b""
            pending, heard_at = (pending + chunk)[-4096:], time.monotonic()
            while line := not self._framer and re.match(rb"[\r\n]*([^\r\n]+)(\r\n?|\n)", pending):
                pending = pending[line.end() :]
                yield line[0], 0, line[1]
            while self._framer and (decoded := self._framer.decode(pending))[0]:
                used, unit, number, request = decoded
                frame, pending = pending[:used], pending[used:]
                if request and unit == self._unit:
                    yield frame, number, request

    def _reply(self, request: bytes, fault: str | None) -> bytes | None:
        if fault == "silence":
            return None
        if fault == "exception":
            return bytes([request[0] | 0x80, self.faults.exception_code]) if self._framer else b"ERROR"
        with LOCK:
            reply = self._answer(request)
        if fault == "late":
            time.sleep(self.faults.late_s)
        if fault == "function" and reply:
            return bytes([reply[0] ^ 7]) + reply[1:] if self._framer else b"WHAT?"
        return None if fault == "lost-reply" else reply

    def _framed(self, reply: bytes, number: int) -> bytes:
        return self._framer.encode(reply, self._unit, number) if self._framer else reply + b"\r\n"

    def _spoiled(self, frame: bytes, fault: str | None) -> bytes:
        if fault == "crc":
            # A bit of the data flips. Modbus TCP has no checksum, so there it is a bit of the header.
            place, bits = {"rtu": (-3, 1), "ascii": (-6, 0), "tcp": (1, 1), "text": (0, 0x80)}[self._framing]
            spoiled = bytearray(frame)
            spoiled[place] = spoiled[place] ^ bits if bits else ord("1" if frame[place] == ord("0") else "0")
            return bytes(spoiled)
        if fault == "truncated":
            return frame[:-3]
        return self.faults.noise() + frame if fault == "noise" else frame
