"""The headquarters database."""

from pathlib import Path
from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData()

invitations = sa.Table(
    "invitations",
    metadata,
    sa.Column("code_sha256", sa.String(64), primary_key=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("expires_at", sa.String(32), nullable=False),
    sa.Column("used_by", sa.String(64)),
)
verifier_keys = sa.Table(
    "verifier_keys",
    metadata,
    sa.Column("key_id", sa.String(64), primary_key=True),
    sa.Column("public_key", sa.Text, nullable=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("organisation", sa.Text, nullable=False),
    sa.Column("enrolled_at", sa.String(32), nullable=False),
)
records = sa.Table(
    "records",
    metadata,
    sa.Column("payload_sha256", sa.String(64), primary_key=True),
    sa.Column("id", sa.Text, nullable=False, index=True),
    sa.Column("key_id", sa.ForeignKey("verifier_keys.key_id"), nullable=False),
    sa.Column("number", sa.Text, nullable=False),
    sa.Column("verdict", sa.String(16)),
    sa.Column("simulated", sa.Boolean, nullable=False),
    sa.Column("status", sa.String(16), nullable=False),
    sa.Column("envelope", sa.LargeBinary, nullable=False),
    sa.Column("receipt", sa.LargeBinary, nullable=False),
)


def open_database(path: Path) -> sa.Engine:
    engine = sa.create_engine(sa.URL.create("sqlite", database=str(path)), connect_args={"timeout": 30})

    @sa.event.listens_for(engine, "connect")
    def make_durable(connection: Any, record: Any) -> None:
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
            connection.execute(f"PRAGMA {pragma}")

    metadata.create_all(engine)
    return engine
