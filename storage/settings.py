"""Named JSON values: the verifier's identity, and where headquarters is."""

import json
from typing import Any

from storage.database import Database


class Settings:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, name: str) -> Any:
        rows = self._database.rows("SELECT content FROM settings WHERE name = ?", name)
        return json.loads(rows[0]["content"]) if rows else None

    def put(self, name: str, value: Any) -> None:
        with self._database.writing() as db:
            db.table("settings").insert({"name": name, "content": json.dumps(value)}, replace=True)
