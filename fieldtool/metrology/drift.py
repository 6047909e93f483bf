"""How a meter's factor moves from one result to the next. No document requires this; it only informs."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from fieldtool.metrology.scatter import standard_deviation, student_quantile

Curve = Sequence[tuple[float, float]]  # Flow and factor.
REACH = 0.1  # An end point stands for flows within this share of its own.
ANOTHER_KIND = 2  # Factors this many times apart are of different kinds, such as K and MF.
LEAST_PAST = 3


class Limits(NamedTuple):
    """In the factor's unit. `warning` and `action` are distances from the centre."""

    centre: float
    warning: float
    action: float


def flat(factor: float) -> Curve:
    """The same factor at every flow."""
    return [(0, factor), (math.inf, factor)]


def factor_at(curve: Curve, flow: float) -> float | None:
    """Along the broken line through the points. None where the curve says nothing."""
    points = sorted(curve)
    for (left, at_left), (right, at_right) in pairwise(points):
        if left <= flow < right:
            return at_left + (at_right - at_left) * (flow - left) / (right - left)
    return next((factor for end, factor in points[:1] + points[-1:] if abs(flow - end) <= REACH * end), None)


def shift_pct(curve: Curve, earlier: Curve) -> float | None:
    """The mean change at like flows, in %. None if the two cannot be compared."""
    ratios = [factor / before for flow, factor in curve if (before := factor_at(earlier, flow))]
    if not ratios or not 1 / ANOTHER_KIND < fmean(ratios) < ANOTHER_KIND:
        return None
    return (fmean(ratios) - 1) * 100


def control_limits(past: Sequence[float]) -> Limits | None:
    """Where the next value falls with P = 0.95 and 0.99 if nothing has changed: mean ± t·s·√(1 + 1/n)."""
    if (count := len(past)) < LEAST_PAST:
        return None
    spread = standard_deviation(past) * math.sqrt(1 + 1 / count)
    return Limits(fmean(past), *(student_quantile(count - 1, level) * spread for level in (0.95, 0.99)))
