"""Sites, instruments and links: entered once, offered next time."""

import json
from collections.abc import Mapping
from typing import Any

from fieldtool.procedures.steps import Form
from storage.database import Database, now


class Catalogue:
    def __init__(self, database: Database) -> None:
        self._database = database

    def keep(self, form: Form, values: Mapping[str, Any]) -> None:
        """A later entry of the same name replaces the earlier. Past verifications hold their own copies."""
        if not form.kept_as:
            return
        name = " · ".join(str(values[field]) for field in form.named_by if field in values)
        row = {
            "kind": form.kept_as,
            "name": name,
            "content": json.dumps(values),
            "used_at": now().isoformat(),
        }
        with self._database.writing() as db:
            db.table("catalogue").insert(row, replace=True)

    def entries(self, form: Form) -> dict[str, dict[str, Any]]:
        """By name, the last used first. Procedures that share a kind each see only the fields they know."""
        query = "SELECT name, content FROM catalogue WHERE kind = ? ORDER BY used_at DESC"
        return {
            row["name"]: {
                key: value
                for key, value in json.loads(row["content"]).items()
                if key in form.model.model_fields
            }
            for row in self._database.rows(query, form.kept_as)
        }
