"""Figures rounded as the notes to section 8 of МИ 1974 say. Documents with no rule of their own follow it."""

from collections.abc import Sequence
from itertools import pairwise

from fieldtool.metrology.rounding import beside_limit, fixed, significant
from fieldtool.procedures.papers.document import Plot, Point
from fieldtool.procedures.proving.result import ProvingResult, Range


def six_digits(value: float | None) -> str:
    """Volumes and K-factors. Note 1."""
    return significant(value, 6)


def mf_digits(value: float | None) -> str:
    """The notes know no MF. This is as fine as six digits of K, on either side of 1."""
    return fixed(value, 5)


def percent(value: float | None) -> str:
    """Note 2."""
    return fixed(value, 3)


def hundredths(value: float | None) -> str:
    """Temperature, pressure, viscosity, time and frequency (note 4), and flow, which the notes omit."""
    return fixed(value, 2)


def pulse_count(value: float) -> str:
    """Two decimals (note 4), but never so few digits that K cannot be recomputed (note 6)."""
    return fixed(value, 2) if value >= 1000 else six_digits(value)


def error(judged: Range) -> str:
    return beside_limit(judged.error_pct, judged.limit_pct, 3)


def span(judged: Range) -> str:
    return "–".join(dict.fromkeys(map(hundredths, (judged.flow_min, judged.flow_max))))


def factor_plot(
    result: ProvingResult,
    x_label: str,
    y_label: str,
    caption: str = "Рисунок 1 – Градуировочная характеристика",
) -> Plot:
    means = [(point.flow, point.factor) for point in result.points]
    parts = [each for each in result.ranges if len(each.points) > 1]
    curves: Sequence[Sequence[Point]] = [
        [(each.flow_min, each.factor), (each.flow_max, each.factor)]
        for each in parts
        if each.factor is not None
    ]
    if parts and not curves:
        curves = list(pairwise(means))
    readings = [(run.flow, run.factor) for run in result.runs if run.excluded is None]
    return Plot(caption, x_label, y_label, readings, means, curves)
