"""Figures rounded as the notes to section 8 say, and the plot of the curve."""

import math
from itertools import pairwise

from fieldtool.language import _
from fieldtool.metrology.curves import Parabola
from fieldtool.metrology.rounding import beside_limit, fixed, significant
from fieldtool.procedures.document import Plot, Point
from fieldtool.procedures.mi_1974.calculation import SCATTER_LIMIT_PCT
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.result import FittedParabola, Range, TurbinePoint, TurbineResult


def six_digits(value: float | None) -> str:
    """Volumes and K-factors. Note 1."""
    return significant(value, 6)


def percent(value: float | None) -> str:
    """Note 2."""
    return fixed(value, 3)


def hundredths(value: float | None) -> str:
    """Temperature, pressure, viscosity, time and frequency (note 4), and flow, which the notes omit."""
    return fixed(value, 2)


def pulse_count(value: float) -> str:
    """Two decimals (note 4), but never so few digits that K cannot be recomputed (note 6)."""
    return fixed(value, 2) if value >= 1000 else six_digits(value)


def scatter(point: TurbinePoint) -> str:
    return beside_limit(point.s_pct, SCATTER_LIMIT_PCT, 3)


def error(judged: Range) -> str:
    return beside_limit(judged.error_pct, judged.limit_pct, 3)


def parabola_row(parabola: FittedParabola) -> list[str]:
    """The coefficients nearly cancel, so they need more digits than K does."""
    ends = [fixed(parabola.ratio_min, 3), fixed(parabola.ratio_max, 3)]
    return ends + [significant(value, 9) for value in (parabola.a, parabola.b, parabola.c)]


def curve_plot(job: TurbineJob, result: TurbineResult, caption: str) -> Plot:
    by_ratio = job.meter.curve == "parabolas"
    counted = [run for run in result.runs if run.excluded is None]
    readings = [(run.frequency_ratio if by_ratio else run.flow, run.factor) for run in counted]
    means = [(point.frequency_ratio if by_ratio else point.flow, point.factor) for point in result.points]
    curves: list[list[Point]] = []
    for each in result.ranges_as("working"):
        if each.parabola:
            curves.append(_trace(each.parabola))
        elif each.factor is not None:
            curves.append([(each.flow_min, each.factor), (each.flow_max, each.factor)])
    if job.meter.curve in ("piecewise", "polynomial"):
        curves = [[(a.flow, a.factor), (b.flow, b.factor)] for a, b in pairwise(result.points)]
    return Plot(
        caption,
        _("f/ν, Hz/cSt") if by_ratio else _("Q, m³/h"),
        _("K, pulses/m³"),
        readings=[(x, y) for x, y in readings if x is not None],
        means=[(x, y) for x, y in means if x is not None],
        curves=curves,
    )


def _trace(fitted: FittedParabola, segments: int = 24) -> list[Point]:
    parabola, width = Parabola(fitted.a, fitted.b, fitted.c), fitted.ratio_max - fitted.ratio_min
    ratios = [fitted.ratio_min + width * step / segments for step in range(segments + 1)]
    return [(ratio, parabola.at(math.log10(ratio))) for ratio in ratios]
