"""One request and its one reply at a time. Nothing is ever sent twice from here."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from fieldtool.devices.errors import Echo, LinkError, PortError, Vanished
from fieldtool.devices.links.ports import Port, open_port
from fieldtool.devices.links.traffic import DROPPED, RECEIVED, REMARK, SENT, Traffic
from fieldtool.devices.settings import LinkSettings
from fieldtool.language import N_, _

T = TypeVar("T")
LONGEST_REPLY = 520  # Bytes of a Modbus ASCII frame.
SILENCE = N_("No reply from {place}: check the cable, the unit and the speed")
LATE = N_("The reply from {place} came late and was dropped: check its load, or wait longer for replies")
ECHO = N_("Our request came back from {place}: check the adapter, or set “The adapter echoes”")
NO_ECHO = N_("No echo from {place}: check the adapter, or clear “The adapter echoes”")
VANISHED = N_("{place} has vanished: check the adapter and its cable. It is reopened when it returns")
NOISE = N_("Noise from {place}: check the speed, the parity, the shield and that no other master is there")
TRUNCATED = N_("The reply from {place} was cut short: check the cable and the RS-485 direction setting")


class Garbled(Exception):
    """Raised by a reply's parser. The message is untranslated, and has {place} in it."""

    def __init__(self, message: str, kind: type[LinkError] = LinkError) -> None:
        self.message, self.kind = message, kind


class Line:
    """Opens its port when needed, so a port that has vanished is picked up again when it returns."""

    def __init__(self, settings: LinkSettings, traffic: Traffic, hasty: bool = False) -> None:
        """A hasty line does not wait for late replies. It is for finding the speed, never for values."""
        self._settings, self._traffic, self._hasty = settings, traffic, hasty
        self._port: Port | None = None
        self._owed = False  # An unanswered request may yet be answered.
        self._heard_at = 0.0
        self._secret = False
        # RTU frames are set apart by 3.5 characters of silence, and by 1.75 ms at least.
        self._gap_s = max(3.5 * settings.character_s(), 0.00175) if settings.link == "rtu" else 0

    def tell(self, request: bytes) -> None:
        """Send what has no reply."""
        with self._opened():
            self._note(DROPPED, self._send(request))

    def ask(self, request: bytes, is_whole: Callable[[bytes], bool], parse: Callable[[bytes], T]) -> T:
        with self._opened():
            reply = self._gather(self._send(request), is_whole, len(request) + LONGEST_REPLY)
            if not reply:
                raise self._unanswered()
            try:
                parsed = parse(reply)
            except Garbled:
                reply += self._drain(self._settings.timeout_s)
                self._note(RECEIVED, reply)
                raise self._diagnosis(request, reply, parse) from None
            self._note(RECEIVED, reply)
            # A very late reply looks just like this one. If it was that, the true one is on its way.
            if self._owed and (second := self._drain(self._settings.timeout_s)):
                self._note(DROPPED, second)
                raise self._error(LATE)
            self._owed = False
            return parsed

    def is_local(self) -> bool:
        with self._opened():
            assert self._port
            return self._port.is_local

    @contextmanager
    def in_secret(self) -> Iterator[None]:
        """Keeps a password out of the traffic view."""
        self._secret = True
        try:
            yield
        finally:
            self._secret = False

    def close(self) -> None:
        if self._port:
            self._port.close()
            self._port = None

    @contextmanager
    def _opened(self) -> Iterator[None]:
        try:
            self._port = self._port or open_port(self._settings)
            try:
                yield
            except OSError:
                self.close()
                raise self._error(VANISHED, Vanished) from None
        except LinkError as error:
            self._traffic.add(self._settings.place(), REMARK, str(error))
            if self._settings.link == "tcp":
                self.close()  # Its requests are numbered, and a new connection starts at a frame's edge.
            elif not isinstance(error, PortError):
                self._owed = not self._hasty
            raise

    def _send(self, request: bytes) -> bytes:
        """Returns whatever came in behind the adapter's echo."""
        assert self._port
        self._note(DROPPED, self._drain(self._heard_at + self._gap_s - time.monotonic()))
        self._note(SENT, request)
        self._port.send(request)
        if not self._settings.echo:
            return b""
        heard = self._gather(b"", lambda data: len(data) >= len(request), len(request))
        if not heard.startswith(request):
            self._note(DROPPED, heard + self._drain(self._settings.timeout_s))
            raise self._error(NO_ECHO, Echo)
        return heard[len(request) :]

    def _gather(self, data: bytes, is_whole: Callable[[bytes], bool], most: int) -> bytes:
        assert self._port
        character_s = self._settings.character_s()
        started = time.monotonic()
        while not is_whole(data) and len(data) < most:
            # The wait is for the instrument's thinking; the bytes' own time on the wire comes on top.
            on_wire_s = (max(most - LONGEST_REPLY, 0) + 2 * len(data) + 1) * character_s
            chunk = self._port.receive(started + self._settings.timeout_s + on_wire_s - time.monotonic())
            if not chunk:
                break
            data += chunk
        self._heard_at = time.monotonic()
        return data

    def _drain(self, quiet_s: float) -> bytes:
        """All that arrives until the line has been quiet for so long, or clearly never will be."""
        assert self._port
        data, deadline = b"", time.monotonic() + 3 * self._settings.timeout_s
        while (chunk := self._port.receive(quiet_s)) and time.monotonic() < deadline:
            data += chunk
        return data + chunk

    def _unanswered(self) -> LinkError:
        late = b"" if self._hasty else self._drain(self._settings.timeout_s)
        self._note(DROPPED, late)
        return self._error(LATE) if late else self._error(SILENCE)

    def _diagnosis(self, request: bytes, reply: bytes, parse: Callable[[bytes], object]) -> LinkError:
        """Judged on everything that came, since the first bytes alone may mislead."""
        if reply.startswith(request):
            return self._error(ECHO, Echo)
        try:
            parse(reply)
        except Garbled as garbled:
            return self._error(garbled.message, garbled.kind)
        return self._error(LATE)

    def _error(self, message: str, kind: type[LinkError] = LinkError) -> LinkError:
        return kind(_(message, place=self._settings.place()))

    def _note(self, mark: str, data: bytes) -> None:
        if data:
            is_text = self._settings.link in ("ascii", "text", "text-tcp")
            shown = data[:LONGEST_REPLY]
            text = repr(shown)[2:-1] if is_text else shown.hex(" ").upper()
            self._traffic.add(self._settings.place(), mark, "***" if self._secret else text)
