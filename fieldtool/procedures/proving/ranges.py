"""The parts of a curve, and the error in each."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from fieldtool.language import _
from fieldtool.metrology import curves
from fieldtool.metrology.bounds import TotalError, systematic_bound, total_error
from fieldtool.metrology.rounding import beside_limit, fixed
from fieldtool.metrology.scatter import pooled_scatter, student_95
from fieldtool.procedures.proving.result import ProvedPoint, Range, Role
from fieldtool.procedures.result import Finding

StudentTable = Mapping[int, float]  # By n − 1.
# Petrolsoft's table Е.1, which is also the start of МП 0933's table 4. It slips at 11, 13 and 15.
STUDENT_TO_20 = {
    5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306, 9: 2.262, 10: 2.228, 11: 2.203, 12: 2.179,
    13: 2.162, 14: 2.145, 15: 2.132, 16: 2.120, 17: 2.110, 18: 2.101, 19: 2.093, 20: 2.086,
}  # fmt: skip


class UnsuitableCurve(Exception):
    """This form of curve cannot be laid through these points. Its text says why."""


class Piece(NamedTuple):
    """A part of the curve, and the points that it stands for."""

    points: Sequence[ProvedPoint]
    approximation_pct: float
    factor: float | None = None

    def point_flows(self) -> tuple[float, float]:
        return min(point.flow for point in self.points), max(point.flow for point in self.points)

    def run_flows(self) -> tuple[float, float]:
        return min(point.flow_min for point in self.points), max(point.flow_max for point in self.points)

    def max_expansion(self) -> float:
        return max(point.max_expansion_per_c for point in self.points)


class Dispersion(NamedTuple):
    """ε = t·S, in %. Compares by ε."""

    random: float
    scatter: float
    student: float


def pieces(curve: str, points: Sequence[ProvedPoint], line_share: float = 0.5) -> list[Piece]:
    """`points` rise by flow. Any other curve is judged as a broken line."""
    match curve:
        case "points":
            return [Piece([point], 0, point.factor) for point in points]
        case "constant":
            return [_constant(points)]
        case "subranges":
            return [_constant(pair) for pair in pairwise(points)]
        case _:
            return [
                Piece((a, b), curves.line_approximation(a.factor, b.factor, line_share))
                for a, b in pairwise(points)
            ]


def _constant(points: Sequence[ProvedPoint]) -> Piece:
    factors = [point.factor for point in points]
    return Piece(points, curves.constant_approximation(factors), fmean(factors))


def of_one_run(runs: int, scatter: float, table: StudentTable) -> Dispersion:
    """МИ 1974 (24)."""
    student = student_95(runs - 1, table)
    return Dispersion(student * scatter, scatter, student)


def of_the_mean(runs: int, scatter: float, table: StudentTable) -> Dispersion:
    """Micro Motion (36), (38)."""
    return of_one_run(runs, scatter / math.sqrt(runs), table)


def pooled(points: Sequence[ProvedPoint], table: StudentTable) -> Dispersion:
    """Of all the points' runs together. МП 0933 (13), (23)."""
    scatter = pooled_scatter([(point.runs, point.s_pct or 0) for point in points])
    return of_one_run(sum(point.runs for point in points), scatter, table)


def judge(
    piece: Piece,
    dispersion: Dispersion,
    terms: Mapping[str, float],
    *,
    role: Role,
    limit_pct: float,
    flows: tuple[float, float],
    combine: Callable[[float, float, float], TotalError] = total_error,
) -> Range:
    """`terms` are those of Θ_Σ besides the curve's own."""
    terms = {**terms, "approximation": piece.approximation_pct}
    systematic = systematic_bound(terms.values())
    total = combine(systematic, dispersion.random, dispersion.scatter)
    return Range(
        role=role,
        points=[point.point for point in piece.points],
        flow_min=flows[0],
        flow_max=flows[1],
        factor=piece.factor,
        s_pct=dispersion.scatter,
        student=dispersion.student,
        random_pct=dispersion.random,
        approximation_pct=piece.approximation_pct,
        zero_pct=terms.get("zero"),
        terms=terms,
        systematic_pct=systematic,
        z=total.z,
        error_pct=total.error,
        limit_pct=limit_pct,
    )


def over_limit(ranges: Sequence[Range], flow_unit: str, clause: str) -> list[Finding]:
    return [_over_limit(each, flow_unit, clause) for each in ranges if not each.passed]


def _over_limit(failed: Range, flow_unit: str, clause: str) -> Finding:
    figures = {"error": beside_limit(failed.error_pct, failed.limit_pct, 3), "limit": limit_of(failed)}
    if len(failed.points) == 1:
        message, point = _("error δ = {error} % is over {limit} %", **figures), failed.points[0]
    else:
        figures |= {"low": fixed(failed.flow_min, 1), "high": fixed(failed.flow_max, 1), "unit": _(flow_unit)}
        message, point = (
            _("from {low} to {high} {unit}, error δ = {error} % is over {limit} %", **figures),
            None,
        )
    return Finding(code="over_limit", effect="unfit", clause=clause, message=message, point=point)


def limit_of(judged: Range) -> str:
    """Two decimals, unless the limit was given with more."""
    return fixed(judged.limit_pct, 2 if round(judged.limit_pct, 2) == judged.limit_pct else 3)
