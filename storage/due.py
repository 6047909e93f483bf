"""What runs out soon, or has: verifications, meter checks, and the standards' certificates."""

from datetime import date
from typing import NamedTuple

from fieldtool.language import N_, _
from storage.database import Database

KINDS = {
    "verification": N_("verification"),
    "check": N_("meter check"),
    "standard": N_("standard's certificate"),
}
# A month's notice would keep a monthly check on the list for ever.
DUE = """
    WITH kinds (kind, notice) AS (VALUES ('verification', '+30 days'), ('check', '+7 days'))
    SELECT h.kind, json_extract(h.card, '$.name') AS name, h.valid_until AS last_day
    FROM (SELECT DISTINCT instrument FROM history WHERE instrument != '') AS known CROSS JOIN kinds
    JOIN history h ON h.place = (
        SELECT place FROM history latest
        WHERE instrument = known.instrument AND kind = kinds.kind AND simulated = ?2 AND NOT EXISTS
            (SELECT 1 FROM history WHERE supersedes = latest.id AND simulated = ?2)
        ORDER BY verified_on DESC, place DESC LIMIT 1)
    WHERE h.valid_until <= date(?1, kinds.notice)
    UNION
    SELECT 'standard', name, json_extract(content, '$.valid_until') AS last_day FROM catalogue
    WHERE last_day <= date(?1, '+30 days')
    ORDER BY last_day, name
"""


class Due(NamedTuple):
    kind: str
    name: str
    last_day: date

    def in_words(self, today: date) -> str:
        text = (
            N_("OVERDUE since {day}: {what}, {name}")
            if self.last_day < today
            else N_("Due by {day}: {what}, {name}")
        )
        return _(text, day=f"{self.last_day:%d.%m.%Y}", what=_(KINDS[self.kind]), name=self.name)


def due(database: Database, today: date, simulated: bool = False) -> list[Due]:
    """The most pressing first."""
    rows = database.rows(DUE, today.isoformat(), simulated)
    return [Due(row["kind"], row["name"], date.fromisoformat(row["last_day"])) for row in rows]
