"""Dates with a time of day, by the flow computer's own clock."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

from fieldtool.fields import Spec
from fieldtool.language import _

CLOCK = r"(?:,?[ T](\d\d?):(\d\d)(?::(\d\d))?)?"
DAY_FIRST = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})" + CLOCK)
YEAR_FIRST = re.compile(r"(\d{4})[-./](\d\d?)[-./](\d\d?)" + CLOCK)


class Moment(Spec):
    """It has no time zone. 01/02/2027 and 01.02.27 are refused, since each has two readings."""

    def read(self, raw: Any) -> datetime:
        if isinstance(raw, datetime):
            # A spreadsheet keeps a time as a fraction of a day, which is seldom exact.
            moment = (raw + timedelta(milliseconds=500)).replace(microsecond=0)
        else:
            moment = _parsed(" ".join(str(raw).split()))
        if moment.tzinfo or not 1990 <= moment.year <= 2200:
            raise ValueError(raw)
        return moment

    def show(self, value: datetime | str) -> str:
        return shown(self.read(value))

    def allowed(self) -> str:
        return _("a date and time such as 31.12.2027 08:00")


def shown(moment: datetime) -> str:
    return f"{moment:%d.%m.%Y %H:%M}"


def _parsed(text: str) -> datetime:
    if slashed := re.match(r"(\d\d?)/(\d\d?)/", text):
        low, high = sorted(map(int, slashed.groups()))
        if low < high <= 12:
            raise ValueError(text)
        text = f"{high}.{low}.{text[slashed.end() :]}"  # Only the larger can be the day.
    if not (parts := DAY_FIRST.fullmatch(text) or YEAR_FIRST.fullmatch(text)):
        raise ValueError(text)
    first, month, last, *clock = (int(part or 0) for part in parts.groups())
    day = date(last, month, first) if parts.re is DAY_FIRST else date(first, month, last)
    if clock == [24, 0, 0] and day < date.max:
        return datetime.combine(day + timedelta(days=1), time())
    return datetime.combine(day, time(clock[0], clock[1], clock[2]))
