"""The program on a real pseudo-terminal."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import contextmanager

import pyte

PATIENCE_S = 30  # Only against hanging.
KEYS = {
    "enter": b"\r",
    "escape": b"\x1b",
    "f2": b"\x1bOQ",
    "f5": b"\x1b[15~",
    "left": b"\x1b[D",
    "right": b"\x1b[C",
}


class Terminal:
    def __init__(self, line, process):
        self.line, self.process = line, process
        self.received = b""
        self._seen = self._counted = 0
        self._emulator = pyte.ByteStream(pyte.Screen(100, 30))

    def send(self, data):
        os.write(self.line, data)

    def press(self, *keys):
        self.send(b"".join(KEYS.get(key) or key.encode() for key in keys))

    def resize(self, size):
        set_size(self.line, size)
        self.process.send_signal(signal.SIGWINCH)

    def see(self, text):
        self.until(lambda: text in " ".join(self.screen().split()))

    def screen(self):
        self._emulator.feed(self.received[self._seen :])
        self._seen = len(self.received)
        return "\n".join(self._emulator.listener.display)

    def marked_rows(self):
        """Those above the key bar that stand out by something other than colour, counted from 0."""
        self.screen()
        cells = self._emulator.listener.buffer
        return [row for row in range(22) if cells[row][10].reverse or cells[row][10].underscore]

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE_S
        while not holds():
            assert time.monotonic() < deadline, self.screen()
            assert self._read(0.05) or self.process.poll() is None or holds(), self.screen()

    def until_quiet(self, seconds=1.0):
        """The bytes that have come since the last call."""
        deadline = time.monotonic() + PATIENCE_S
        while self._read(seconds):
            assert time.monotonic() < deadline, "The line never falls quiet"
        before, self._counted = self._counted, len(self.received)
        return self._counted - before

    def hang_up(self):
        """Closes the line, with no signal. Returns the exit status."""
        os.dup2(nowhere := os.open(os.devnull, os.O_RDONLY), self.line)
        os.close(nowhere)
        return self.process.wait(PATIENCE_S)

    def exit_status(self):
        self.until(lambda: self.process.poll() is not None)
        return self.process.returncode

    def _read(self, seconds):
        is_ready = bool(select.select([self.line], [], [], seconds)[0])
        self.received += os.read(self.line, 65536) if is_ready else b""
        return is_ready


def set_size(line, size):
    fcntl.ioctl(line, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))


@contextmanager
def on_a_terminal(*arguments, size=(80, 24), program=("-m", "fieldtool"), **environment):
    ours, theirs = os.openpty()
    set_size(theirs, size)
    process = subprocess.Popen(
        [sys.executable, *program, *arguments],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env={name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        | {"TERM": "xterm-256color"}
        | environment,
        start_new_session=True,
    )
    try:
        yield Terminal(ours, process)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)
