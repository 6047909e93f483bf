"""The people who use the pages: their passwords, roles and sessions."""

import hashlib
import hmac
import os
import secrets
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated

import sqlalchemy as sa

from fieldtool.errors import FieldtoolError, InputError, shortened
from fieldtool.fields import Choice, Secret, Table, Words
from fieldtool.language import N_, _
from sync import keys
from sync.headquarters import audit
from sync.headquarters.database import Database, Row, now, storable
from sync.headquarters.tables import attempts, sessions, users

ROLE_NAMES = {"viewer": N_("viewer"), "administrator": N_("administrator")}
SESSION_LIFE = timedelta(hours=12)
ATTEMPT_WINDOW = timedelta(minutes=15)
MOST_FOR_A_NAME, MOST_FROM_AN_ADDRESS = 5, 30


class Account(Table):
    name: Annotated[str, Words(N_("Login name"), 64)]
    role: Annotated[str, Choice(N_("Account role"), ROLE_NAMES)]
    password: Annotated[str, Secret(N_("Password"), 10)]


@dataclass(frozen=True)
class User:
    name: str
    is_administrator: bool
    csrf: str


class TooManyAttempts(FieldtoolError):
    pass


def every_account(db: sa.Connection) -> Sequence[Row]:
    return db.execute(sa.select(users.c.name, users.c.role).order_by(users.c.name)).all()


def set_up(database: Database, actor: str, account: Account) -> None:
    """Make an account, or change one. That ends its sessions and lifts its lock."""
    name, hashed = _tidied(account.name), _hashed(account.password, os.urandom(16), keys.COST)
    with database.writing() as db:
        _forget(db, name, keeps_power=account.role == "administrator")
        db.execute(users.insert().values(name=name, role=account.role, password_hash=hashed))
        audit.log(db, actor, "user", name, account.role)


def remove(database: Database, actor: str, name: str) -> None:
    with database.writing() as db:
        if not _forget(db, _tidied(name), keeps_power=False):
            raise InputError(_("There is no account “{name}”", name=shortened(name)))
        audit.log(db, actor, "remove_user", _tidied(name))


def log_in(database: Database, name: str, password: str, address: str) -> str:
    """Gives the session's token. An attempt counts before it is checked, so parallel ones gain nothing."""
    name = _tidied(name)
    with database.writing() as db:
        db.execute(attempts.delete().where(attempts.c.at < now() - ATTEMPT_WINDOW))
        db.execute(sessions.delete().where(sessions.c.expires_at < now()))
        counted = sa.select(sa.func.count()).select_from(attempts)
        for_name = db.execute(counted.where(attempts.c.user_name == name)).scalar_one()
        from_address = db.execute(counted.where(attempts.c.address == address)).scalar_one()
        if for_name >= MOST_FOR_A_NAME or from_address >= MOST_FROM_AN_ADDRESS:
            raise TooManyAttempts(_("Too many attempts; try again in 15 minutes"))
        db.execute(attempts.insert().values(user_name=name, address=address, at=now()))
        stored = db.scalar(sa.select(users.c.password_hash).where(users.c.name == name))
    # A name that does not exist takes as long as one that does.
    _scheme, cost, salt, _hash = (stored or f"scrypt${keys.COST}$$").split("$")
    if not hmac.compare_digest(_hashed(password, keys.decode(salt), int(cost)), stored or ""):
        raise InputError(_("Wrong name or password"))
    token = secrets.token_urlsafe(32)
    with database.writing() as db:
        db.execute(attempts.delete().filter_by(user_name=name))
        session = {"user_name": name, "csrf": secrets.token_urlsafe(32), "expires_at": now() + SESSION_LIFE}
        db.execute(sessions.insert(), session | {"token_sha256": _digest(token)})
        audit.log(db, name, "login", address)
    return token


def user_of(db: sa.Connection, token: str) -> User | None:
    query = sa.select(users.c.name, users.c.role, sessions.c.csrf).where(
        sessions.c.token_sha256 == _digest(token),
        sessions.c.expires_at > now(),
        sessions.c.user_name == users.c.name,
    )
    row = db.execute(query).first()
    return User(row.name, row.role == "administrator", row.csrf) if row else None


def log_out(database: Database, token: str) -> None:
    with database.writing() as db:
        db.execute(sessions.delete().filter_by(token_sha256=_digest(token)))


def _forget(db: sa.Connection, name: str, keeps_power: bool) -> bool:
    if not keeps_power and [row.name for row in every_account(db) if row.role == "administrator"] == [name]:
        raise InputError(_("{name} is the only administrator; appoint another first", name=name))
    db.execute(sessions.delete().filter_by(user_name=name))
    db.execute(attempts.delete().filter_by(user_name=name))
    return bool(db.execute(users.delete().filter_by(name=name)).rowcount)


def _hashed(password: str, salt: bytes, cost: int) -> str:
    secret = unicodedata.normalize("NFC", password).encode(errors="replace")
    derived = hashlib.scrypt(secret, salt=salt, n=cost, r=8, p=1, maxmem=2**28, dklen=32)
    return f"scrypt${cost}${keys.encode(salt)}${keys.encode(derived)}"


def _tidied(name: str) -> str:
    return storable(" ".join(name.lower().split()), 64)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
