"""Measured quantities and the bounds within which they are believed."""

import re
from typing import Any

from fieldtool.fields import Choice, Number
from fieldtool.language import N_, _, written

BETWEEN_ENDS = re.compile(r"\s*(?:;|\.{2,3}|…|,\s|\sto\s|\sдо\s|(?<=\d)\s*[-–—])\s*")


class Span(Number):
    """From one value to a greater: a list of two in a file, or "5; 40" on a form."""

    def read(self, raw: Any) -> Any:
        ends = BETWEEN_ENDS.split(raw.strip("[]() "), maxsplit=1) if isinstance(raw, str) else raw
        if not isinstance(ends, list | tuple) or len(ends) != 2:
            raise ValueError(raw)
        low, high = (Number.read(self, end) for end in ends)
        if low >= high:
            raise ValueError(raw)
        return low, high

    def show(self, value: Any) -> str:
        return " … ".join(map(written, value))

    def allowed(self) -> str:
        return _("a lower and a higher end, such as “1; 4”, each {number}", number=super().allowed())


class Factor(Choice):
    """One of a few numbers, however it is written: 1 and 1.0 are the same."""

    def read(self, raw: Any) -> Any:
        value = Number(self.label, "", min(self.options), max(self.options)).read(raw)
        if value not in self.options:
            raise ValueError(raw)
        return value


def temperature(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, "°C", -60, 150, headings=headings, **options)


def pressure(label: str, *headings: str, **options: Any) -> Number:
    """Gauge pressure."""
    return Number(label, N_("MPa"), 0, 12, headings=headings, **options)


def density(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("kg/m³"), 550, 1250, headings=headings, **options)


def viscosity(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("cSt"), 0.1, 5000, headings=headings, **options)


def volume_flow(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("m³/h"), 0.001, 100_000, headings=headings, **options)


def mass_flow(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("t/h"), 0.001, 100_000, headings=headings, **options)


def pulses(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("pulses"), 1, 1e10, headings=headings, **options)


def duration(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("s"), 0.01, 36_000, headings=headings, **options)


def error_limit(label: str, **options: Any) -> Number:
    return Number(label, "%", 0, 1, **options)


def sensor_error(label: str, **options: Any) -> Number:
    return Number(label, "°C", 0, 2, **options)
