"""Whose key a laptop holds after a restore. `main` is the backup's copy, and `later` the database in use."""

import json
import sqlite3
from typing import Any

from fieldtool.language import _


def is_same_laptop(copy: sqlite3.Connection) -> bool:
    """Whether the key in use is the backup's own, or has replaced it."""
    then, now = _both(copy, "identity")
    return bool(then and now) and then["key"]["public"] in _public_keys(now)


def carry_key_over(copy: sqlite3.Connection) -> list[str]:
    """Returns, in words, the loss of an enrolled key."""
    then, now = _both(copy, "identity")
    is_enrolled = bool(_both(copy, "headquarters")[1])
    if is_same_laptop(copy):
        _keep(copy, then, now)
    elif is_enrolled and not (then and now["key"]["public"] in then["former_keys"]):
        if then and then["verifier"]["name"] != now["verifier"]["name"]:
            names = {"owner": now["verifier"]["name"], "other": then["verifier"]["name"]}
            return [_("The enrolled key of {owner} gives way to the backup's, of {other}.", **names)]
        _keep(copy, then, now)  # A replacement laptop: the backup's key may well be revoked by now.
    return []


def _keep(copy: sqlite3.Connection, then: Any, now: Any) -> None:
    """The backup's keys become former ones, so that their records still count as this laptop's."""
    if then:
        former = _joined(_public_keys(then), now["former_keys"])
        now["former_keys"] = [each for each in former if each != now["key"]["public"]]
        now["successions"] = _joined(then["successions"], now["successions"])
    _put(copy, "identity", now)
    known, headquarters = _both(copy, "headquarters")
    if headquarters:
        is_same = known and known["public_key"] == headquarters["public_key"]
        # The cursor says which updates the database holds, so it goes back with it.
        headquarters["cursor"] = known["cursor"] if is_same else ""
        if is_same:
            headquarters["admissions"] = _joined(known["admissions"], headquarters["admissions"])
        _put(copy, "headquarters", headquarters)


def _public_keys(identity: Any) -> list[str]:
    return [*identity["former_keys"], identity["key"]["public"]]


def _joined(first: list[Any], second: list[Any]) -> list[Any]:
    return [*first, *(each for each in second if each not in first)]


def _both(copy: sqlite3.Connection, name: str) -> list[Any]:
    """A setting as the backup has it, and as it is now."""
    rows = (
        copy.execute(f"SELECT content FROM {each}.settings WHERE name = ?", [name]).fetchone()
        for each in ("main", "later")
    )
    return [row and json.loads(row[0]) for row in rows]


def _put(copy: sqlite3.Connection, name: str, value: Any) -> None:
    copy.execute("REPLACE INTO main.settings VALUES (?, ?)", [name, json.dumps(value)])
