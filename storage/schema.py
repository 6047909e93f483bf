"""The laptop database's format. A released migration is never edited: add another, and raise FORMAT."""

from sqlite_utils import Database, Migrations

FORMAT = 1
migrations = Migrations("fieldtool")

FORMAT_1 = (
    """CREATE TABLE verifications (
        number INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        procedure TEXT NOT NULL,
        started_at TEXT NOT NULL,
        subject TEXT NOT NULL DEFAULT '',
        state TEXT NOT NULL DEFAULT 'open' CHECK (state IN ('open', 'signed', 'abandoned')))""",
    """CREATE TABLE journal (
        verification TEXT NOT NULL REFERENCES verifications (id),
        position INTEGER NOT NULL,
        at TEXT NOT NULL,
        author TEXT NOT NULL,
        kind TEXT NOT NULL,
        data TEXT NOT NULL,
        hash TEXT NOT NULL,
        PRIMARY KEY (verification, position))""",
    """CREATE TABLE records (
        id TEXT PRIMARY KEY REFERENCES verifications (id),
        protocol TEXT NOT NULL UNIQUE,
        verdict TEXT NOT NULL,
        verified_on TEXT NOT NULL,
        simulated INTEGER NOT NULL,
        envelope BLOB NOT NULL)""",
    """CREATE TABLE factors (
        record TEXT NOT NULL REFERENCES records (id),
        point INTEGER NOT NULL,
        flow REAL NOT NULL,
        factor REAL NOT NULL,
        PRIMARY KEY (record, point))""",
    """CREATE TABLE outbox (
        record TEXT PRIMARY KEY REFERENCES records (id),
        refusal TEXT)""",
    """CREATE TABLE receipts (
        record TEXT PRIMARY KEY REFERENCES records (id),
        status TEXT NOT NULL,
        envelope BLOB NOT NULL)""",
    """CREATE TABLE catalogue (
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        content TEXT NOT NULL,
        used_at TEXT NOT NULL,
        PRIMARY KEY (kind, name))""",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, content TEXT NOT NULL)",
)


@migrations()
def format_1(db: Database) -> None:
    for statement in FORMAT_1:
        db.execute(statement)
    for table in ("journal", "records", "factors"):
        make_append_only(db, table)
    db.execute("PRAGMA user_version = 1")


def make_append_only(db: Database, table: str) -> None:
    """Call it again after `transform()`, which drops triggers."""
    for change in ("UPDATE", "DELETE"):
        db.execute(
            f"CREATE TRIGGER {table}_no_{change.lower()} BEFORE {change} ON {table} "
            f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        )
