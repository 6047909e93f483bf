"""Serves a simulated instrument in the background, on a loopback TCP port or on a pseudo-terminal."""

import os
import select
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Self

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.simulator.responder import Responder, Vanish

BITS_A_CHARACTER = 10


class Server:
    address: str  # host:port, or the name to open as a serial port.

    def __init__(self, responder: Responder) -> None:
        self.responder = responder
        self._closed = threading.Event()
        self._bell, self._ear = socket.socketpair()  # Closing the one wakes all who wait on the other.
        self._thread = threading.Thread(target=self._serve, name="simulator", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed.set()
        self._bell.close()
        self._thread.join()
        self._ear.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _serve(self) -> None:
        raise NotImplementedError

    def _await(self, source: int | socket.socket, read: Callable[[], bytes]) -> bytes:
        return read() if self._is_ready(source) else b""

    def _is_ready(self, source: int | socket.socket) -> bool:
        """Waits until it is, or until the server is closed."""
        return self._ear not in select.select([source, self._ear], [], [])[0]


class TcpServer(Server):
    def __init__(self, responder: Responder, port: int = 0) -> None:
        """Given 0, the system picks the port."""
        self._listener = socket.create_server(("127.0.0.1", port))
        self._listener.setblocking(False)
        self.port: int = self._listener.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self._gone_until = 0.0
        super().__init__(responder)

    def _serve(self) -> None:
        talks: list[threading.Thread] = []
        with self._listener:
            while self._is_ready(self._listener):
                with suppress(OSError):
                    client, _address = self._listener.accept()
                    talk = threading.Thread(target=self._converse, args=(client,), daemon=True)
                    talks = [*filter(threading.Thread.is_alive, talks), talk]
                    talk.start()
        for talk in talks:
            talk.join()

    def _converse(self, client: socket.socket) -> None:
        with client, suppress(OSError):
            client.setblocking(True)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            try:
                if time.monotonic() >= self._gone_until:
                    self.responder.converse(
                        partial(self._await, client, partial(client.recv, 1024)), client.sendall
                    )
            except Vanish:
                self._gone_until = time.monotonic() + self.responder.faults.vanish_s


class PtyServer(Server):
    def __init__(self, responder: Responder, baud: int | None = None, link: Path | None = None) -> None:
        """With `baud` it hears only that speed, and takes the time that a wire would.

        `link` is a lasting name for the terminal, without which it cannot come back after vanishing.
        """
        self._baud, self._link = baud, link
        self._wire_free_at = 0.0
        self._ours = self._theirs = -1
        self.address = self._plug_in()
        super().__init__(responder)

    def _plug_in(self) -> str:
        if sys.platform == "win32":
            raise InputError(_("Windows has no pseudo-terminals; serve over TCP instead"))
        import tty

        # Their end stays open here, so that a client closing it does not hang the line up.
        self._ours, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        if self._link:
            self._link.symlink_to(os.ttyname(self._theirs))
        return str(self._link or os.ttyname(self._theirs))

    def _serve(self) -> None:
        while True:
            with suppress(Vanish, OSError):
                self.responder.converse(self._receive, self._send)
            if self._link:
                self._link.unlink(missing_ok=True)
            os.close(self._ours)
            os.close(self._theirs)
            if not self._link or self._closed.wait(self.responder.faults.vanish_s):
                return
            self._plug_in()

    def _receive(self) -> bytes:
        while data := self._await(self._ours, partial(os.read, self._ours, 1024)):
            if not self._baud or _is_set_to(self._theirs, self._baud):
                self._wire_free_at = time.monotonic() + self._on_wire_s(data)
                break
        return data

    def _send(self, data: bytes) -> None:
        self._wire_free_at += self._on_wire_s(data)
        if (wait_s := self._wire_free_at - time.monotonic()) > 0:
            time.sleep(wait_s)
        os.write(self._ours, data)

    def _on_wire_s(self, data: bytes) -> float:
        return len(data) * BITS_A_CHARACTER / self._baud if self._baud else 0


def _is_set_to(terminal: int, baud: int) -> bool:
    if sys.platform == "win32":
        return False
    import termios

    return bool(termios.tcgetattr(terminal)[5] == getattr(termios, f"B{baud}"))
