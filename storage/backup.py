"""Copies of the database, made and put back through SQLite, so that a running app sees no torn file."""

import contextlib
import os
import secrets
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fieldtool.errors import InputError
from fieldtool.language import _
from storage.database import FORMAT, StorageError, now
from storage.restoring import carry_over
from storage.store import DATABASE_NAME


class Restored(NamedTuple):
    kept: Path | None = None  # The database that was there.
    losses: Sequence[str] = ()  # What only that one holds, in words.


def back_up(folder: Path, target: Path) -> Path:
    """`target` is a new file, or a folder to make one in."""
    if target.is_dir():
        target /= f"fieldtool-{now():%Y%m%d-%H%M%S}.db"
    if target.exists():
        raise InputError(_("{path} exists already; give another name", path=target))
    partial = target.with_name(f".{target.name}.{secrets.token_hex(4)}")
    try:
        os.close(os.open(partial, os.O_CREAT | os.O_EXCL, 0o600))  # It holds the sealed key.
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from error
    try:
        with _opened(folder / DATABASE_NAME) as source:
            _require_sound(source, folder / DATABASE_NAME)  # First, so that the target is not blamed for it.
            with _opened(partial, "rw", named=target) as copy:
                source.backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")  # One file, readable from a read-only stick.
                _require_sound(copy, target)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    return target


def restore(folder: Path, backup: Path, over_newer: bool = False) -> Restored:
    live = folder / DATABASE_NAME
    with _opened(backup) as source, contextlib.closing(sqlite3.connect("", uri=True)) as copy:
        _require_sound(source, backup)
        if live.exists() and live.samefile(backup):
            raise InputError(_("{path} is the database itself, not a backup", path=backup))
        source.backup(copy)
        restored = _set_aside(live, copy, over_newer) if live.exists() else Restored()
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with _opened(live, "rwc") as destination:
            copy.backup(destination)
    return restored


def _set_aside(live: Path, copy: sqlite3.Connection, over_newer: bool) -> Restored:
    kept = live.with_name(f"before-restore-{now():%Y%m%d-%H%M%S-%f}.db")
    try:
        with _opened(live) as present:
            _require_sound(present, live)
    except StorageError as error:
        if not error.is_damage:
            raise
        for suffix in ("", "-wal", "-shm"):  # SQLite cannot copy it, so the files go as they are.
            with contextlib.suppress(FileNotFoundError):
                Path(f"{live}{suffix}").rename(f"{kept}{suffix}")
        warning = _(
            "The database here was damaged, so nothing was taken from it: not later work, nor a newer key. "
            "Check the instruments for overrides, and sync before signing."
        )
        return Restored(kept, [warning])
    if (losses := carry_over(copy, live)) and not over_newer:
        raise InputError(" ".join([*losses, _("To restore anyway, add --force")]))
    return Restored(back_up(live.parent, kept), losses)


def _require_sound(database: sqlite3.Connection, path: Path) -> None:
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT:
        raise StorageError.newer(path)
    if not version or database.execute("PRAGMA integrity_check").fetchall() != [("ok",)]:
        raise StorageError.damaged(path)
    database.execute("SELECT 1 FROM journal, verifications LIMIT 1")


@contextlib.contextmanager
def _opened(path: Path, mode: str = "ro", named: Path | None = None) -> Iterator[sqlite3.Connection]:
    if mode == "ro":
        path.stat()  # A missing file deserves a better message than SQLite's.
    try:
        address = f"{path.resolve().as_uri()}?mode={mode}"
        with contextlib.closing(sqlite3.connect(address, uri=True, timeout=30)) as connection:
            yield connection
    except sqlite3.Error as error:
        raise StorageError.of(error, named or path) from error
