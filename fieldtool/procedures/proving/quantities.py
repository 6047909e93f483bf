"""Measured quantities and the bounds within which they are believed."""

from typing import Any

from fieldtool.fields import Number
from fieldtool.language import N_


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


def pulses(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("pulses"), 1, 1e10, headings=headings, **options)


def duration(label: str, *headings: str, **options: Any) -> Number:
    return Number(label, N_("s"), 0.01, 36_000, headings=headings, **options)


def error_limit(label: str, **options: Any) -> Number:
    return Number(label, "%", 0, 1, **options)


def sensor_error(label: str, **options: Any) -> Number:
    return Number(label, "°C", 0, 2, **options)
