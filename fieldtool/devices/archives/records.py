"""From the bytes of an archive's record to a period."""

import math
from datetime import datetime, timedelta
from typing import Any

from fieldtool.devices.archives.layout import CLOCK_FIELDS, Record
from fieldtool.devices.links.coding import Coding
from fieldtool.devices.profiles.point import Point
from fieldtool.devices.profiles.quantities import conversion_of
from fieldtool.errors import InputError
from fieldtool.fields import fields_of, from_file
from fieldtool.language import _
from fieldtool.procedures.archive.period import AMOUNTS, Period, PeriodKind, SystemValues

EPOCH = datetime.fromisoformat("1970-01-01")  # By the flow computer's clock, which knows no time zone.
DATE_FORMATS = {"YYMMDD": "%y%m%d", "DDMMYY": "%d%m%y", "MMDDYY": "%m%d%y"}


class RecordReader:
    def __init__(
        self, record: Record, order: str, kind: PeriodKind, hours: float | None, source: str
    ) -> None:
        self._record, self._order, self._hours = record, record.order or order, hours
        totals = {amount: record.system.get(f"total_{amount}") for amount in AMOUNTS}
        rollovers = {
            amount: conversion_of(amount, point).from_stored(point.rollover)
            for amount, point in totals.items()
            if point and point.rollover
        }
        self._common = {"kind": kind, "source": source, "rollovers": rollovers}

    def period(self, data: bytes) -> Period | None:
        """None for a record that was never written. A value that cannot be true is left out, and named."""
        if set(data) <= {0} or set(data) == {0xFF}:
            return None
        record, disbelieved = self._record, list[str]()
        end = self._moment(data, "end")
        start = (
            self._moment(data, "start") if record.tells("start") else end - timedelta(hours=self._hours or 0)
        )
        values = {
            "start": start,
            "end": end,
            "system": self._stream(data, None, disbelieved),
            "lines": [
                {"line": line, **self._stream(data, line, disbelieved)} for line in range(1, record.lines + 1)
            ],
        }
        return from_file(Period, self._common | values | {"disbelieved": ", ".join(disbelieved)})

    def _stream(self, data: bytes, line: int | None, disbelieved: list[str]) -> dict[str, Any]:
        values = {}
        for name, point in (self._record.line if line else self._record.system).items():
            stored = self._stored(data, point, line or 1)
            # No instrument measures a density or a viscosity of 0: it says "none" that way.
            is_none = stored == 0 and name.endswith(("_kg_m3", "_cst"))
            if name in CLOCK_FIELDS or stored == point.absent or math.isnan(stored) or is_none:
                continue
            value = conversion_of(name, point).from_stored(stored) if math.isfinite(stored) else stored
            try:
                values[name] = fields_of(SystemValues)[name].spec.read(value)
            except ValueError:
                disbelieved.append(f"{f'{line}.' if line else ''}{name} = {value:g}")
        return values

    def _stored(self, data: bytes, point: Point, line: int = 1) -> float:
        kind = str(point.type)
        coding = Coding(kind, point.order or ("ABCD" if kind.endswith("16") else self._order))
        return float(coding.decode(data[2 * point.number(line) :][: coding.size]))

    def _moment(self, data: bytes, edge: str) -> datetime:
        """From seconds since 1970, or from a date and a time whose digits read as 271231 and 235900."""
        points = self._record.system
        try:
            if edge in points:
                return EPOCH + timedelta(seconds=self._stored(data, points[edge]) * points[edge].scale)
            day, clock = (round(self._stored(data, points[f"{edge}_{part}"])) for part in ("date", "time"))
            midnight = datetime.strptime(f"{day:06}", DATE_FORMATS[self._record.dates])  # noqa: DTZ007
            if not (0 <= clock <= 240_000 and clock // 100 % 100 < 60 and clock % 100 < 60):
                raise ValueError(clock)
            return midnight + timedelta(
                hours=clock // 10_000, minutes=clock // 100 % 100, seconds=clock % 100
            )
        except (ValueError, OverflowError):
            raise InputError(_("{name} is not a date and time", name=edge)) from None
