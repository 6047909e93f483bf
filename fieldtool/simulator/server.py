"""Serves a simulated instrument over Modbus TCP, or over RTU on a pseudo-terminal."""

import contextlib
import os
import socket
import socketserver
import threading
from collections.abc import Callable
from functools import partial

from pymodbus.framer import FramerBase, FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

Answer = Callable[[bytes], bytes]


class Responder:
    """One instrument, however many links lead to it."""

    def __init__(self, answer: Answer, unit: int) -> None:
        self._answer, self._unit = answer, unit
        self._lock = threading.Lock()

    def converse(
        self, framer: FramerBase, receive: Callable[[], bytes], send: Callable[[bytes], object]
    ) -> None:
        pending = b""
        with contextlib.suppress(OSError):
            while chunk := receive():
                pending = (pending + chunk)[-4 * framer.MAX_SIZE :]
                while (frame := framer.decode(pending))[0]:
                    used, unit, transaction, request = frame
                    pending = pending[used:]
                    if request and unit == self._unit:
                        with self._lock:
                            reply = self._answer(request)
                        send(framer.encode(reply, unit, transaction))


def serve_tcp(responder: Responder, port: int) -> int:
    """Listen on loopback in the background. Returns the port, which the system picks if given 0."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            responder.converse(
                FramerSocket(DecodePDU(True)), partial(self.request.recv, 512), self.request.sendall
            )

    class Server(socketserver.ThreadingTCPServer):
        allow_reuse_address = daemon_threads = True

    server = Server(("127.0.0.1", port), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server.server_address[1]


def serve_pty(responder: Responder) -> str:
    """Answer on a new pseudo-terminal in the background. Returns the name to open as a serial port."""
    import tty  # Not on Windows.

    ours, theirs = os.openpty()  # `theirs` stays open, so that a client closing it does not hang the line up.
    tty.setraw(theirs)
    arguments = (FramerRTU(DecodePDU(True)), partial(os.read, ours, 512), partial(os.write, ours))
    threading.Thread(target=responder.converse, args=arguments, daemon=True).start()
    return os.ttyname(theirs)
