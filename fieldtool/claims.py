"""Keeps two copies of the program off one verification or one port. A claim ends with its process."""

import contextlib
import getpass
import hashlib
import os
import sys
import tempfile
from datetime import datetime
from pathlib import Path

from fieldtool.errors import FieldtoolError, shortened
from fieldtool.language import _


class Taken(FieldtoolError):
    pass


class Claim:
    def __init__(self, key: str, what: str, folder: Path | None = None) -> None:
        """`what` names the thing for the user. With no folder, it holds against other users too."""
        import filelock

        path = (
            folder or Path(tempfile.gettempdir())
        ) / f".fieldtool-{hashlib.sha256(key.encode()).hexdigest()[:16]}"
        self._lock = filelock.FileLock(path.with_suffix(".lock"), mode=0o666, thread_local=False)
        self._note = path.with_suffix(".holder")
        try:
            self._lock.acquire(blocking=False)
        except filelock.Timeout:
            text = _(
                "{what} is in use by another copy of fieldtool ({holder})", what=what, holder=self._holder()
            )
            raise Taken(text) from None
        with contextlib.suppress(OSError):  # The note is a courtesy; the lock is the claim.
            self._note.unlink(missing_ok=True)
            with self._note.open("x", encoding="utf-8") as note:
                note.write(_this_process())

    def release(self) -> None:
        if self._lock.is_locked:
            with contextlib.suppress(OSError):
                self._note.unlink()
            self._lock.release()

    def _holder(self) -> str:
        with contextlib.suppress(OSError), self._note.open(encoding="utf-8", errors="replace") as note:
            return shortened(note.read(200), 120)
        return "?"


def _this_process() -> str:
    parts = [f"PID {os.getpid()}", f"{datetime.now().astimezone():%d.%m.%Y %H:%M}"]
    if sys.platform != "win32" and os.isatty(0):
        parts.insert(0, os.ttyname(0))
    with contextlib.suppress(OSError, KeyError):
        parts.insert(0, getpass.getuser())
    return ", ".join(parts)
