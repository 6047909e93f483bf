"""The figures that only МИ 1974 prints, and the plot of the curve."""

import math
from dataclasses import replace

from fieldtool.language import _
from fieldtool.metrology.curves import Parabola
from fieldtool.metrology.rounding import beside_limit, fixed, significant
from fieldtool.procedures.mi_1974.calculation import SCATTER_LIMIT_PCT
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.result import FittedParabola, TurbinePoint, TurbineResult
from fieldtool.procedures.papers.document import Plot, Point
from fieldtool.procedures.proving.figures import factor_plot


def scatter(point: TurbinePoint) -> str:
    return beside_limit(point.s_pct, SCATTER_LIMIT_PCT, 3)


def parabola_row(parabola: FittedParabola) -> list[str]:
    """The coefficients nearly cancel, so they need more digits than K does."""
    ends = [fixed(parabola.ratio_min, 3), fixed(parabola.ratio_max, 3)]
    return ends + [significant(value, 9) for value in (parabola.a, parabola.b, parabola.c)]


def curve_plot(job: TurbineJob, result: TurbineResult) -> Plot:
    plot = factor_plot(result, _("Q, m³/h"), _("K, pulses/m³"))
    if job.meter.curve != "parabolas":
        return plot
    counted = [run for run in result.runs if run.excluded is None]
    return replace(
        plot,
        x_label=_("f/ν, Hz/cSt"),
        readings=[(run.frequency_ratio, run.factor) for run in counted if run.frequency_ratio],
        means=[(point.frequency_ratio, point.factor) for point in result.points if point.frequency_ratio],
        curves=[_trace(each.parabola) for each in result.ranges if each.parabola],
    )


def _trace(fitted: FittedParabola, segments: int = 24) -> list[Point]:
    parabola, width = Parabola(fitted.a, fitted.b, fitted.c), fitted.ratio_max - fitted.ratio_min
    ratios = [fitted.ratio_min + width * step / segments for step in range(segments + 1)]
    return [(ratio, parabola.at(math.log10(ratio))) for ratio in ratios]
