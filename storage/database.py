"""One connection, durable and shared between threads."""

import errno
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from fieldtool.errors import FieldtoolError
from fieldtool.language import _

if TYPE_CHECKING:
    import sqlite_utils

FORMAT = 1  # The last that schema.py migrates to.


class StorageError(FieldtoolError):
    is_damage = False

    @classmethod
    def of(cls, error: Exception, path: Path) -> Self:
        name = getattr(error, "sqlite_errorname", "") or errno.errorcode.get(getattr(error, "errno", 0), "")
        if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            return cls.damaged(path)
        if name in ("SQLITE_FULL", "ENOSPC") or name.startswith("SQLITE_IOERR"):
            return cls(
                _(
                    "Not saved: the disk of {path} is full or failing. Free some space and try again",
                    path=path,
                )
            )
        if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")) or name in ("EACCES", "EROFS"):
            return cls(_("Cannot write {path}: it or its folder is read-only, or not yours", path=path))
        return cls(_("Cannot use the database {path}: {cause}", path=path, cause=error))

    @classmethod
    def damaged(cls, path: Path) -> Self:
        error = cls(
            _("{path} is damaged, or is not fieldtool's database; see fieldtool restore --help", path=path)
        )
        error.is_damage = True
        return error

    @classmethod
    def newer(cls, path: Path) -> Self:
        return cls(_("{path} was written by a newer release of fieldtool; install that", path=path))


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.RLock()
        self._is_damaged = False
        with self._explained():
            if _is_emptied(path):
                raise StorageError.damaged(path)
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._connection = sqlite3.connect(path, timeout=10, check_same_thread=False)
        try:
            self._prepare()
        except StorageError:
            self.close()
            raise

    def _prepare(self) -> None:
        stored_format = self.rows("PRAGMA user_version")[0]["user_version"]
        if stored_format > FORMAT:
            raise StorageError.newer(self.path)
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
            self.rows(f"PRAGMA {pragma}")
        if stored_format < FORMAT:
            from storage.schema import migrations

            with self.writing() as db:
                migrations.apply(db)

    @cached_property
    def _db(self) -> "sqlite_utils.Database":
        """Made at the first write, since importing it would delay the first paint."""
        import sqlite_utils

        return sqlite_utils.Database(self._connection, execute_plugins=False)

    @contextmanager
    def writing(self) -> Iterator["sqlite_utils.Database"]:
        """All or nothing. Blocks may nest."""
        if self._is_damaged:  # Writing could only spread the damage.
            raise StorageError.damaged(self.path)
        with self._lock, self._explained():
            if self._db.conn.in_transaction:
                with self._db.atomic():
                    yield self._db
                return
            # A transaction that began by reading could not wait for another process's write.
            self._db.conn.execute("BEGIN IMMEDIATE")
            try:
                yield self._db
                self._db.commit()
            except BaseException:
                self._db.rollback()
                raise

    def rows(self, query: str, *parameters: object) -> list[dict[str, Any]]:
        with self._lock, self._explained():
            cursor = self._connection.execute(query, parameters)
            names = [column[0] for column in cursor.description or ()]
            return [dict(zip(names, row, strict=True)) for row in cursor]

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            explained = StorageError.of(error, self.path)
            self._is_damaged |= explained.is_damage
            raise explained from error


def _is_emptied(path: Path) -> bool:
    """SQLite takes an empty file for a new database. So it is, unless earlier work lies beside it."""
    if not path.exists() or path.stat().st_size:
        return False
    return any(not each.name.startswith((".", path.name)) for each in path.parent.iterdir())


def now() -> datetime:
    """With the laptop's offset, so that the day is the verifier's own."""
    return datetime.now().astimezone()
