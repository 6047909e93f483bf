"""One instance of headquarters: its database and its key. It keeps no other state."""

import contextlib
import os
import secrets
import shutil
import sqlite3
import tempfile
from functools import cached_property
from pathlib import Path

import sqlalchemy as sa
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from fieldtool import __version__
from fieldtool.errors import FieldtoolError, InputError
from fieldtool.integrity import core_checksum
from fieldtool.language import _
from sync import keys
from sync.headquarters import audit, keyring, review
from sync.headquarters.database import Database
from sync.headquarters.tables import settings

DATABASE_NAME, SECRET_NAME = "headquarters.db", "headquarters.secret"
SECRET_VARIABLE = "FIELDTOOL_HQ_SECRET"


class Office:
    """The key lies in the database under a secret that does not, so a dump alone signs nothing."""

    def __init__(self, folder: Path, database_url: str | None = None) -> None:
        self.folder = folder
        if not database_url:
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        self.database = Database(database_url or folder / DATABASE_NAME)
        with self.database.writing() as db:
            self._sealed = self._sealed_key(db)
        self.public_key = self._sealed.public

    @cached_property
    def key(self) -> Ed25519PrivateKey:
        try:
            return self._sealed.open(self._secret())
        except (InputError, FileNotFoundError):
            text = _(
                "Cannot unlock headquarters' key; restore {path}, or set {variable} to its content",
                path=self.folder / SECRET_NAME,
                variable=SECRET_VARIABLE,
            )
            raise FieldtoolError(text) from None

    def open_for_records(self) -> None:
        """Fails now, not at the first record, if the key is locked. This release's core is a known one."""
        self.key.public_key()
        review.recognise_core(self.database, "fieldtool", core_checksum(), __version__)

    def invite(self, name: str, actor: str = "fieldtool") -> str:
        with self.database.writing() as db:
            return keyring.invite(db, actor, name, self.public_key)

    def back_up(self, actor: str, folder: Path) -> list[Path]:
        """A consistent copy, even while records arrive."""
        if self.database.engine.dialect.name != "sqlite":
            raise InputError(_("Back up PostgreSQL with pg_dump"))
        if (target := folder / DATABASE_NAME).exists():
            raise InputError(_("{path} already exists; give a new folder", path=target))
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with self.database.writing() as db:
            audit.log(db, actor, "backup", str(folder))
        with self.database.reading() as db, tempfile.TemporaryDirectory(dir=folder) as scratch:
            db.execute(sa.text("VACUUM INTO :path"), {"path": (partial := f"{scratch}/{DATABASE_NAME}")})
            with contextlib.closing(sqlite3.connect(partial)) as copy:
                copy.execute("PRAGMA journal_mode = WAL")
            Path(partial).replace(target)
        secret = self.folder / SECRET_NAME
        return [target, *([Path(shutil.copy(secret, folder))] if secret.exists() else [])]

    def _sealed_key(self, db: sa.Connection) -> keys.SealedKey:
        if stored := db.scalar(sa.select(settings.c.content).where(settings.c.name == "key")):
            return keys.SealedKey.model_validate(stored)
        key = Ed25519PrivateKey.generate()
        if os.environ.get(SECRET_VARIABLE):
            sealed = keys.SealedKey.seal(key, self._secret())
        else:  # A secret of 256 random bits needs no stretching.
            self._make_secret()
            sealed = keys.SealedKey.seal(key, self._secret(), cost=2**4)
        db.execute(settings.insert().values(name="key", content=sealed.model_dump()))
        return sealed

    def _secret(self) -> str:
        return (os.environ.get(SECRET_VARIABLE) or (self.folder / SECRET_NAME).read_text("utf-8-sig")).strip()

    def _make_secret(self) -> None:
        """Readable by its owner alone, and linked into place only when it is whole."""
        self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.NamedTemporaryFile("w", dir=self.folder) as file, contextlib.suppress(FileExistsError):
            file.write(secrets.token_urlsafe(32) + "\n")
            file.flush()
            os.fsync(file.fileno())
            os.link(file.name, self.folder / SECRET_NAME)
