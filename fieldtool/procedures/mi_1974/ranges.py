"""The curve, and the error in each part of it. Sections 7.3 to 7.6."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fieldtool.language import _
from fieldtool.metrology import curves
from fieldtool.procedures.mi_1974.meter import Meter, Parabola
from fieldtool.procedures.mi_1974.result import CommonTerms, FittedParabola, TurbinePoint, TurbineRange
from fieldtool.procedures.proving.ranges import Dispersion, Piece, UnsuitableCurve, judge, of_one_run, pieces
from fieldtool.procedures.proving.result import Role

# Table Д.2, by n − 1.
STUDENT = {3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306, 9: 2.262, 10: 2.228, 12: 2.179}
LIMITS_PCT = {"working": 0.15, "control": 0.10}  # 7.6.2
LEAST_PARABOLA_POINTS = 3  # 7.3.4


def judge_ranges(meter: Meter, points: Sequence[TurbinePoint], terms: CommonTerms) -> list[TurbineRange]:
    """A reserve-control meter is judged both ways (note to 6.3.3). `points` rise by flow."""
    ranges = []
    if meter.curve == "parabolas":
        fitted = _parabolas(meter.parabolas, sorted(points, key=_ratio))
        ranges += [_judge("working", piece, terms, parabola) for piece, parabola in fitted]
    elif meter.role != "control":  # A polynomial is judged as the broken line is (7.4.4).
        ranges += [_judge("working", piece, terms) for piece in pieces(meter.curve, points)]
    if meter.role != "working":
        ranges += [_judge("control", piece, terms) for piece in pieces("points", points)]
    return ranges


def dispersion(runs: int, scatter: float) -> Dispersion:
    return of_one_run(runs, scatter, STUDENT)


def _judge(
    role: Role, piece: Piece, terms: CommonTerms, parabola: FittedParabola | None = None
) -> TurbineRange:
    # (25), (26); S is that of the point with the largest ε (notes 2 and 3 to 7.6.1).
    worst = max(dispersion(point.runs, point.s_pct or 0) for point in piece.points)
    named = {name.removesuffix("_pct"): term for name, term in terms}
    judged = judge(piece, worst, named, role=role, limit_pct=LIMITS_PCT[role], flows=piece.point_flows())
    return TurbineRange(**dict(judged), parabola=parabola)


def _parabolas(
    subranges: Sequence[Parabola], points: Sequence[TurbinePoint]
) -> Iterator[tuple[Piece, FittedParabola]]:
    if not subranges:
        raise UnsuitableCurve(_("the subranges of the parabolas are not chosen"))
    ends = [_ratio(points[0]), *(_end(each, points) for each in subranges[:-1]), _ratio(points[-1])]
    for number, (subrange, (low, high)) in enumerate(zip(subranges, pairwise(ends), strict=True), 1):
        inside = [point for point in points if low <= _ratio(point) <= high]
        xs, ys = [math.log10(_ratio(point)) for point in inside], [point.factor for point in inside]
        if len(set(xs)) < LEAST_PARABOLA_POINTS:
            raise UnsuitableCurve(_("subrange {number} has fewer than three points", number=number))
        parabola = curves.fit_parabola(xs, ys)
        approximation = subrange.approximation_pct
        if approximation is None:
            if len(inside) == LEAST_PARABOLA_POINTS:  # An exact fit, which says nothing of the error.
                raise UnsuitableCurve(
                    _(
                        "subrange {number} has only three points, so give the flow computer's Θ_A",
                        number=number,
                    )
                )
            approximation = curves.parabola_approximation(parabola, xs, ys)
        fitted = FittedParabola(a=parabola.a, b=parabola.b, c=parabola.c, ratio_min=low, ratio_max=high)
        yield Piece(inside, approximation), fitted


def _end(subrange: Parabola, points: Sequence[TurbinePoint]) -> float:
    if subrange.boundary_hz_cst is not None:
        return subrange.boundary_hz_cst
    for point in points:
        if point.point == subrange.last_point:
            return _ratio(point)
    raise UnsuitableCurve(_("a subrange ends at point {point}, which has no runs", point=subrange.last_point))


def _ratio(point: TurbinePoint) -> float:
    assert point.frequency_ratio is not None
    return point.frequency_ratio
