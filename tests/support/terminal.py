"""The program on a real pseudo-terminal."""

import fcntl
import os
import re
import select
import struct
import subprocess
import sys
import termios
import time
from contextlib import contextmanager

PATIENCE_S = 60  # Only against hanging.
KEYS = {"enter": b"\r", "escape": b"\x1b", "f2": b"\x1bOQ", "f5": b"\x1b[15~", "ctrl+q": b"\x11"}
ESCAPE_SEQUENCE = re.compile(rb"\x1b\[[0-?]*[ -/]*[@-~]")


class Terminal:
    def __init__(self, line, process):
        self.line, self.process = line, process
        self.received = b""
        self._seen = 0

    def press(self, *keys):
        os.write(self.line, b"".join(KEYS.get(key) or key.encode() for key in keys))

    def see(self, text):
        """Wait for text that is drawn after the last one seen."""
        deadline = time.monotonic() + PATIENCE_S
        while text not in (
            fresh := ESCAPE_SEQUENCE.sub(b"", self.received[self._seen :]).decode(errors="replace")
        ):
            assert time.monotonic() < deadline and self.process.poll() is None, (
                f"No {text!r} in {fresh[-2000:]}"
            )
            self.read(0.1)
        self._seen = len(self.received)

    def read(self, seconds):
        if select.select([self.line], [], [], seconds)[0]:
            self.received += os.read(self.line, 65536)


@contextmanager
def on_a_terminal(*arguments, size=(80, 24), **environment):
    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
    process = subprocess.Popen(
        [sys.executable, "-m", "fieldtool", *arguments],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm-256color"} | environment,
        start_new_session=True,
    )
    try:
        yield Terminal(ours, process)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)
