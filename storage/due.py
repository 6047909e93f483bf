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
# A month's notice would keep a monthly check on the list for ever. An unfit result stays on it until
# another of its kind, or a verification. Of a standard that several forms keep, the latest entry counts.
DUE = """
    WITH kinds (kind, notice) AS (VALUES ('verification', '+30 days'), ('check', '+7 days'))
    SELECT h.kind, json_extract(h.card, '$.name') AS name,
        coalesce(h.valid_until, h.verified_on) AS last_day, h.valid_until IS NULL AS unfit
    FROM (SELECT DISTINCT instrument FROM history WHERE instrument != '') AS known CROSS JOIN kinds
    JOIN history h ON h.place = (
        SELECT place FROM history latest
        WHERE instrument = known.instrument AND kind = kinds.kind AND simulated = ?2
            AND id NOT IN (SELECT id FROM replaced) AND NOT EXISTS
            (SELECT 1 FROM history WHERE supersedes = latest.id AND simulated = ?2)
        ORDER BY verified_on DESC, place DESC LIMIT 1)
    WHERE h.valid_until <= date(?1, kinds.notice)
        OR h.valid_until IS NULL AND json_extract(h.card, '$.verdict') = 'unfit' AND NOT EXISTS (
            SELECT 1 FROM history WHERE instrument = h.instrument AND simulated = ?2
                AND kind = 'verification' AND (verified_on, place) > (h.verified_on, h.place))
    UNION
    SELECT 'standard', name, last_day, FALSE FROM (
        SELECT name, json_extract(content, '$.valid_until') AS last_day, max(as_of) FROM catalogue
        WHERE last_day IS NOT NULL GROUP BY name)
    WHERE last_day <= date(?1, '+30 days')
    ORDER BY last_day, name
"""


class Due(NamedTuple):
    kind: str
    name: str
    last_day: date  # Or the day on which it was found unfit.
    unfit: bool

    def in_words(self, today: date) -> str:
        if self.unfit:
            text = N_("UNFIT since {day}: {what}, {name}")
        elif self.last_day < today:
            text = N_("OVERDUE since {day}: {what}, {name}")
        else:
            text = N_("Due by {day}: {what}, {name}")
        return _(text, day=f"{self.last_day:%d.%m.%Y}", what=_(KINDS[self.kind]), name=self.name)


def due(database: Database, today: date, simulated: bool = False) -> list[Due]:
    """The most pressing first."""
    rows = database.rows(DUE, today.isoformat(), simulated)
    return [
        Due(row["kind"], row["name"], date.fromisoformat(row["last_day"]), bool(row["unfit"])) for row in rows
    ]
