"""The headquarters database. A change here needs a migration in migrations/versions."""

from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa


class Moment(sa.TypeDecorator[datetime]):
    """Stored as UTC, since SQLite keeps no offset."""

    impl = sa.DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


metadata = sa.MetaData()


def _table(name: str, primary: int = 1, /, **columns: Any) -> sa.Table:
    """The first `primary` columns are the key. A type in a list may be NULL."""
    return sa.Table(
        name,
        metadata,
        *(
            sa.Column(column, *kind) if isinstance(kind, list) else
            sa.Column(column, kind, nullable=False, primary_key=place < primary)
            for place, (column, kind) in enumerate(columns.items())
        ),
    )  # fmt: skip


# One row, which every writer updates first. Writers therefore take turns on either database.
turn = _table("turn", id=sa.Integer, writes=sa.BigInteger)
settings = _table("settings", name=sa.Text, content=sa.JSON)
cores = _table("cores", sha256=sa.Text, version=sa.Text, known_since=Moment)
audit = _table(
    "audit", id=sa.Integer, at=Moment, actor=sa.Text, action=sa.Text, subject=sa.Text, detail=sa.Text
)

users = _table("users", name=sa.Text, role=sa.Text, password_hash=sa.Text)
sessions = _table("sessions", token_sha256=sa.Text, user_name=sa.Text, csrf=sa.Text, expires_at=Moment)
attempts = _table("attempts", id=sa.Integer, user_name=sa.Text, address=sa.Text, at=Moment)

invitations = _table("invitations", code_sha256=sa.Text, name=sa.Text, expires_at=Moment, used_by=[sa.Text])
verifier_keys = _table(
    "verifier_keys",
    key_id=sa.Text,
    public_key=sa.Text,
    name=sa.Text,
    organisation=sa.Text,
    invited_as=sa.Text,
    state=sa.Text,  # active, retired, revoked or unconfirmed.
    enrolled_at=Moment,
    succeeds=[sa.Text],
    reason=[sa.Text],  # Of its revocation.
    seen_at=[Moment],
    clock_ahead_s=[sa.BigInteger],
)
# What a retired key had signed when it was replaced.
vouched = _table("vouched", 2, key_id=sa.Text, digest=sa.Text)

records = _table(
    "records",
    place=sa.Integer,  # In the order of arrival.
    digest=sa.Text,
    id=sa.Text,
    number=sa.Text,
    key_id=sa.Text,
    verifier=sa.Text,
    core=sa.Text,
    received_at=Moment,
    status=sa.Text,  # accepted, flagged, rejected or superseded.
    flags=sa.JSON,
    procedure=sa.Text,
    kind=sa.Text,
    instrument=sa.Text,
    name=sa.Text,
    owner=sa.Text,
    site=sa.Text,
    verified_on=sa.Date,
    verdict=[sa.Text],
    valid_until=[sa.Date],
    factors=sa.JSON,
    simulated=sa.Boolean,
    supersedes=[sa.Text],
    search=sa.Text,
    registry_details=[sa.JSON],
    exported_at=[Moment],
    registry_number=[sa.Text],
)
# Apart from the rest, so that lists do not wade through them.
envelopes = _table("envelopes", digest=sa.Text, record=sa.LargeBinary, receipt=sa.LargeBinary)
instruments = _table("instruments", key=sa.Text, latest=sa.Integer)
listings = _table("listings", 2, kind=sa.Text, name=sa.Text, content=sa.JSON, as_of=Moment)
feed = _table("feed", place=sa.Integer, token=sa.Text, content=sa.Text)

sa.Index("records_by_digest", records.c.digest, unique=True)
sa.Index("records_by_key", records.c.key_id, records.c.digest)
for _name in ("id", "number", "instrument", "supersedes", "status", "registry_number"):
    sa.Index(f"records_by_{_name}", records.c[_name])
# It holds everything that the results page filters on, so a search reads nothing else.
sa.Index(
    "records_listed",
    *records.c["simulated", "verified_on", "place", "status", "verdict", "procedure", "search"],
)
