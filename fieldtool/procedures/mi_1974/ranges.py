"""The curve, and the error in each part of it. Sections 7.3 to 7.6."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Literal, NamedTuple

from fieldtool.language import _
from fieldtool.metrology import curves
from fieldtool.metrology.bounds import systematic_bound, total_error
from fieldtool.procedures.mi_1974.meter import Meter, Parabola
from fieldtool.procedures.mi_1974.result import CommonTerms, FittedParabola, Range, TurbinePoint

LIMITS_PCT = {"working": 0.15, "control": 0.10}  # 7.6.2
LEAST_PARABOLA_POINTS = 3  # 7.3.4


class BadSubranges(Exception):
    """The parabolas' subranges do not suit the measured points."""


class Piece(NamedTuple):
    """A part of the curve, and the points that it stands for."""

    points: Sequence[TurbinePoint]
    approximation_pct: float
    factor: float | None = None
    parabola: FittedParabola | None = None


def judge_ranges(meter: Meter, points: Sequence[TurbinePoint], terms: CommonTerms) -> list[Range]:
    """A reserve-control meter is judged both ways (note to 6.3.3). `points` rise by flow."""
    ranges = []
    if meter.role != "control":
        ranges += [_judge("working", piece, terms) for piece in _pieces(meter, points)]
    if meter.role != "working":
        ranges += [_judge("control", Piece([point], 0, point.factor), terms) for point in points]
    return ranges


def _judge(role: Literal["working", "control"], piece: Piece, terms: CommonTerms) -> Range:
    # (25), (26); S is that of the point with the largest ε (notes 2 and 3 to 7.6.1).
    random, scatter = max((point.random_pct, point.s_pct) for point in piece.points)
    assert random is not None and scatter is not None
    systematic = systematic_bound([*terms.plain().values(), piece.approximation_pct])
    total = total_error(systematic, random, scatter)
    return Range(
        role=role,
        points=[point.point for point in piece.points],
        flow_min=min(point.flow for point in piece.points),
        flow_max=max(point.flow for point in piece.points),
        factor=piece.factor,
        parabola=piece.parabola,
        s_pct=scatter,
        random_pct=random,
        approximation_pct=piece.approximation_pct,
        systematic_pct=systematic,
        z=total.z,
        error_pct=total.error,
        limit_pct=LIMITS_PCT[role],
    )


def _pieces(meter: Meter, points: Sequence[TurbinePoint]) -> list[Piece]:
    match meter.curve:
        case "constant":
            return [_constant(points)]
        case "subranges":
            return [_constant(pair) for pair in pairwise(points)]
        case "parabolas":
            return list(_parabolas(meter.parabolas, sorted(points, key=_ratio)))
        case _:  # A polynomial is judged as the broken line is (7.4.4).
            return [Piece((a, b), curves.line_approximation(a.factor, b.factor)) for a, b in pairwise(points)]


def _constant(points: Sequence[TurbinePoint]) -> Piece:
    factors = [point.factor for point in points]
    return Piece(points, curves.constant_approximation(factors), fmean(factors))  # (14), (15)


def _parabolas(subranges: Sequence[Parabola], points: Sequence[TurbinePoint]) -> Iterator[Piece]:
    if not subranges:
        raise BadSubranges(_("the subranges of the parabolas are not chosen"))
    ends = [_ratio(points[0]), *(_end(each, points) for each in subranges[:-1]), _ratio(points[-1])]
    for number, (subrange, (low, high)) in enumerate(zip(subranges, pairwise(ends), strict=True), 1):
        inside = [point for point in points if low <= _ratio(point) <= high]
        xs, ys = [math.log10(_ratio(point)) for point in inside], [point.factor for point in inside]
        if len(set(xs)) < LEAST_PARABOLA_POINTS:
            raise BadSubranges(_("subrange {number} has fewer than three points", number=number))
        parabola = curves.fit_parabola(xs, ys)
        approximation = subrange.approximation_pct
        if approximation is None:
            if len(inside) == LEAST_PARABOLA_POINTS:  # An exact fit, which says nothing of the error.
                raise BadSubranges(
                    _(
                        "subrange {number} has only three points, so give the flow computer's Θ_A",
                        number=number,
                    )
                )
            approximation = curves.parabola_approximation(parabola, xs, ys)
        fitted = FittedParabola(a=parabola.a, b=parabola.b, c=parabola.c, ratio_min=low, ratio_max=high)
        yield Piece(inside, approximation, parabola=fitted)


def _end(subrange: Parabola, points: Sequence[TurbinePoint]) -> float:
    if subrange.boundary_hz_cst is not None:
        return subrange.boundary_hz_cst
    for point in points:
        if point.point == subrange.last_point:
            return _ratio(point)
    raise BadSubranges(_("a subrange ends at point {point}, which has no runs", point=subrange.last_point))


def _ratio(point: TurbinePoint) -> float:
    assert point.frequency_ratio is not None
    return point.frequency_ratio
