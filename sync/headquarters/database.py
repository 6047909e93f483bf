"""SQLite or PostgreSQL, brought up to date on opening."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

from fieldtool.errors import FieldtoolError, InputError, shortened
from fieldtool.language import _
from sync.headquarters.tables import turn

MIGRATIONS = Path(__file__).parent / "migrations"
MIGRATION_LOCK = 0x6669656C64  # Any number that all instances agree on.
Row = sa.Row[*tuple[Any, ...]]


class DatabaseTrouble(FieldtoolError):
    pass


class Database:
    def __init__(self, place: Path | str) -> None:
        self.engine = _sqlite(place) if isinstance(place, Path) else _postgresql(place)
        with self.reading() as db:
            _migrate(db)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        try:
            with self.engine.connect() as db:
                yield db
        except DBAPIError as error:
            cause = shortened(str(error.orig).partition("\n")[0], 200)
            raise DatabaseTrouble(_("Headquarters cannot use its database: {cause}", cause=cause)) from error

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """All or nothing, and one at a time across every instance: what is read inside stays true."""
        with self.reading() as db, db.begin():
            db.execute(turn.update().values(writes=turn.c.writes + 1))
            yield db


class Position(sa.FunctionElement[int]):
    """Where a text holds another, or 0. LIKE is slower, and reads % and _ as patterns."""

    type = sa.Integer()
    inherit_cache = True


@compiles(Position)
def _position(element: Position, compiler: SQLCompiler, **options: Any) -> str:
    name = "instr" if compiler.dialect.name == "sqlite" else "strpos"
    return f"{name}({compiler.process(element.clauses, **options)})"


def now() -> datetime:
    return datetime.now(UTC)


def today() -> date:
    return now().astimezone().date()


def storable(text: object, longest: int = 500) -> str:
    """PostgreSQL refuses a NUL, and an index refuses a very long value."""
    is_plain = isinstance(text, str) and len(text) <= longest and text.isprintable()
    return str(text) if is_plain else shortened(text, longest)


def _sqlite(path: Path) -> sa.Engine:
    engine = sa.create_engine(sa.URL.create("sqlite", database=str(path)), connect_args={"timeout": 60})

    @sa.event.listens_for(engine, "connect")
    def make_durable(connection: Any, record: Any) -> None:
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA mmap_size = 1073741824")

    return engine


def _postgresql(text: str) -> sa.Engine:
    try:
        url = sa.make_url(text)
    except (ArgumentError, ValueError):
        url = None
    if not url or url.get_backend_name() not in ("postgresql", "postgres"):
        raise InputError(_("Database: give a URL such as postgresql://user@host/name"))
    return sa.create_engine(
        url.set(drivername="postgresql+psycopg"), pool_pre_ping=True, connect_args={"connect_timeout": 10}
    )


def _migrate(db: sa.Connection) -> None:
    known = sorted(path.name.partition("_")[0] for path in (MIGRATIONS / "versions").glob("*.py"))
    is_new = not sa.inspect(db).has_table("alembic_version")
    current = None if is_new else db.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if current == known[-1]:
        return
    if current and current not in known:
        raise DatabaseTrouble(_("Headquarters' database was written by a newer release; install that"))
    from alembic import command, config  # Slow to import, and seldom needed.

    # Instances that start together must migrate one after another.
    if db.dialect.name == "sqlite":
        db.exec_driver_sql("PRAGMA journal_mode = WAL")
        db.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        db.execute(sa.select(sa.func.pg_advisory_xact_lock(MIGRATION_LOCK)))
    setup = config.Config(attributes={"connection": db})
    setup.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(setup, "head")
    db.commit()
