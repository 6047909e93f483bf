"""Lines in and out of a dumb terminal, in whatever encoding it speaks."""

import codecs
import contextlib
import os
import sys
import textwrap
import threading
import unicodedata
from collections import deque

WIDTH = 79
# Stand-ins for what the 8-bit Cyrillic encodings lack.
SPELT = {
    "≤": "<=",
    "≥": ">=",
    "→": "->",
    "←": "<-",
    "…": "...",
    "√": "sqrt",
    "½": "1/2",
    "±": "+-",
    "№": "N",
    **dict.fromkeys("—–−─", "-"),
    **dict.fromkeys("“”«»", '"'),
    **dict.fromkeys("×·•", "*"),
    "²": "^2",
    "³": "3",
    "°": "o",
    "µ": "u",
    "Δ": "d",
    "█": "#",
    "░": ".",
}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    name = unicodedata.name(char, "")
    greek = name.split()[-1] if name.startswith("GREEK") else "?"
    return SPELT.get(char) or (greek.title() if char.isupper() else greek.lower()), error.start + 1


codecs.register_error("fieldtool-stand-in", _stand_in)


class Teletype:
    def __init__(self, encoding: str | None) -> None:
        self.encoding = encoding or (sys.__stdout__ and sys.__stdout__.encoding) or "utf-8"
        self.lines: deque[str | None] = deque()  # None marks the end of the input.
        self._is_mid_line = False
        self._arrived = threading.Event()
        threading.Thread(target=self._read, daemon=True).start()

    def encoded(self, text: str) -> bytes:
        printable = "".join(char if char.isprintable() or char == "\n" else " " for char in text)
        return printable.replace("\n", os.linesep).encode(self.encoding, "fieldtool-stand-in")

    def say(self, text: str) -> None:
        lines = (
            line for each in text.split("\n") for line in textwrap.wrap(each, WIDTH, break_on_hyphens=False)
        )
        self._write("".join(f"{line}\n" for line in lines))

    def ask(self, question: str, secret: bool = False) -> None:
        _set_echo(not secret)
        self._write(question)
        self._is_mid_line = True

    def wait(self, seconds: float) -> None:
        self._arrived.clear()
        if not self.lines:
            self._arrived.wait(seconds)

    def take(self) -> str | None:
        """The next line. A terminal that echoed it has already moved to a new one."""
        self._is_mid_line = not _set_echo(True)
        return self.lines.popleft()

    def close(self) -> None:
        _set_echo(True)
        self._write("")

    def _write(self, text: str) -> None:
        pending = self.encoded("\n" * self._is_mid_line + text)
        self._is_mid_line = False
        with contextlib.suppress(OSError):  # The line has dropped; the input will end too.
            while pending:
                pending = pending[os.write(1, pending) :]

    def _read(self) -> None:
        decode, pending = codecs.getincrementaldecoder(self.encoding)(errors="replace").decode, ""
        with contextlib.suppress(OSError):
            while chunk := os.read(0, 4096):
                *whole, pending = (pending + decode(chunk)).split("\n")
                self.lines.extend(map(_with_erasures, whole))
                self._arrived.set()
        self.lines.append(None)


def _with_erasures(line: str) -> str:
    """A terminal whose Backspace is not the line's erase key sends it through as a character."""
    kept: list[str] = []
    for char in line.rstrip("\r"):
        kept = kept[:-1] if char in "\b\x7f" else [*kept, char]
    return "".join(kept)


def _set_echo(on: bool) -> bool:
    """Returns whether it was on."""
    if not os.isatty(0):
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle, mode, echo = ctypes.c_void_p(msvcrt.get_osfhandle(0)), ctypes.c_ulong(), 4
        ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode))
        ctypes.windll.kernel32.SetConsoleMode(handle, mode.value | echo if on else mode.value & ~echo)
        return bool(mode.value & echo)
    import termios

    try:
        settings = termios.tcgetattr(0)
        was_on = bool(settings[3] & termios.ECHO)
        settings[3] = settings[3] | termios.ECHO if on else settings[3] & ~termios.ECHO
        termios.tcsetattr(0, termios.TCSANOW, settings)
    except termios.error:
        return False
    return was_on
