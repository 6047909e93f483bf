"""What laptops bring down: an append-only list, which each reads on from where it stopped."""

import secrets
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from fieldtool.procedures.card import Listing
from sync.headquarters.database import storable
from sync.headquarters.tables import feed, listings
from sync.parcels import Update


class Page(NamedTuple):
    updates: list[Update]
    cursor: str
    more: bool


def publish(db: sa.Connection, updates: Iterable[Update]) -> None:
    rows = [{"token": secrets.token_hex(4), "content": each.model_dump_json()} for each in updates]
    if rows:
        db.execute(feed.insert(), rows)


def publish_listings(db: sa.Connection, dated: Iterable[tuple[Listing, datetime]]) -> None:
    """Only news goes out. A record that arrives late must not bring back an expired certificate."""
    newest = {
        (each.kind, storable(each.name)): (each, as_of)
        for each, as_of in sorted(dated, key=lambda pair: pair[1])
    }
    query = listings.select().where(listings.c.name.in_([name for _kind, name in newest]))
    stored = {(row.kind, row.name): row for row in db.execute(query)}
    rows, news = [], []
    for (kind, name), (listing, as_of) in newest.items():
        earlier = stored.get((kind, name))
        if not earlier or earlier.as_of <= as_of:
            rows.append({"kind": kind, "name": name, "content": listing.values, "as_of": as_of})
            if not earlier or earlier.content != listing.values:
                news.append(Update(listing=listing, as_of=as_of))
    if rows:
        same = (listings.c.kind == sa.bindparam("kind")) & (listings.c.name == sa.bindparam("name"))
        db.execute(
            listings.delete().where(same), [{"kind": row["kind"], "name": row["name"]} for row in rows]
        )
        db.execute(listings.insert(), rows)
    publish(db, news)


def read(db: sa.Connection, cursor: str, most: int | None) -> Page:
    """A restore hands out the same places again, so a cursor counts only while its token matches."""
    place, _colon, token = cursor.partition(":")
    after = int(place) if place.isdecimal() and len(place) < 10 else 0
    if db.scalar(sa.select(feed.c.token).where(feed.c.place == after)) != token:
        after, cursor = 0, ""
    rows = db.execute(feed.select().where(feed.c.place > after).order_by(feed.c.place).limit(most)).all()
    updates = [Update.model_validate_json(row.content) for row in rows]
    return Page(updates, f"{rows[-1].place}:{rows[-1].token}" if rows else cursor, len(rows) == most)
