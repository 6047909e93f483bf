"""The same runs under other terms: another curve, more runs, a narrower range, more points."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count, pairwise
from typing import Any, NamedTuple

from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import settable
from fieldtool.procedures.proving.ranges import UnsuitableCurve
from fieldtool.procedures.proving.result import ProvedPoint, Range

MOST_RUNS = 30  # At a point; more would not fit in a working day.
STEPS = 20  # Into which the range is divided to look for a narrower one.
SPARE = 0.97  # An estimate that only just passes would fail half the time, so aim this far under the limit.
FOLLOW_FLOW = ("flow", "flow_min", "flow_max", "factor", "frequency_hz", "frequency_ratio")


class Estimate(NamedTuple):
    points: Sequence[ProvedPoint]
    worst: Range
    load: float  # δ over its limit.
    passed: bool


@dataclass(frozen=True, kw_only=True)
class Study:
    """Estimates assume that the scatter stays as it is, and that the factor is linear between points."""

    points: Sequence[ProvedPoint]  # By rising flow.
    curve: str
    curves: Mapping[str, str]  # Those to compare, with their untranslated names.
    judge: Callable[[str, Sequence[Any]], Sequence[Range]]  # Takes a curve and points.
    flow_unit: str
    least_points: int
    clauses: Mapping[str, str] = field(default_factory=dict)  # Of the remedies that the document names.
    foreign: frozenset[str] = frozenset()  # Curves shown for information only.
    tighter_limit_pct: float | None = None  # Where something else demands more than the range's own limit.
    scatter_limit_pct: float | None = None  # Where the scatter depends on the curve.

    def limit_of(self, judged: Range) -> float:
        return (
            judged.limit_pct
            if self.tighter_limit_pct is None
            else min(judged.limit_pct, self.tighter_limit_pct)
        )

    def estimate(self, points: Sequence[ProvedPoint] | None = None, curve: str | None = None) -> Estimate:
        """With no arguments, the verification as it stands. Raises UnsuitableCurve."""
        points = points or self.points
        ranges = self.judge(curve or self.curve, points)
        worst = max(ranges, key=self._load)
        passed = within(worst.error_pct, self.limit_of(worst)) and not self.too_scattered(ranges)
        return Estimate(points, worst, self._load(worst), passed)

    def _load(self, judged: Range) -> float:
        limit = self.limit_of(judged)
        return judged.error_pct / limit if limit else math.inf

    def too_scattered(self, ranges: Sequence[Range]) -> bool:
        limit = self.scatter_limit_pct
        return limit is not None and not all(within(each.s_pct, limit) for each in ranges)

    def passing_curves(self) -> list[str]:
        """The document's other curves that these runs would pass with."""
        others = [curve for curve in self.curves if curve != self.curve and curve not in self.foreign]
        return [curve for curve in others if any(each.passed for each in self._tried([self.points], curve))]

    def more_runs(self) -> Estimate:
        """The fewest runs at each point that would pass; failing that, the most that are worth making."""
        fewest = min(point.runs for point in self.points)
        trials = (
            [point.model_copy(update={"runs": max(point.runs, runs)}) for point in self.points]
            for runs in range(fewest + 1, max(MOST_RUNS, fewest + 1) + 1)
        )
        estimates = list(self._tried(trials))
        return _first_passing(estimates) or estimates[-1]

    def narrowed(self) -> Estimate | None:
        """The widest range that would pass."""
        if len(self.points) < 2:
            return None
        barely = None
        for cut in range(1, STEPS):
            estimates = self._tried(self._between(low, STEPS - cut + low) for low in range(cut + 1))
            best = min((each for each in estimates if each.passed), key=lambda each: each.load, default=None)
            if best and best.load <= SPARE:
                return best
            barely = barely or best
        return barely

    def split(self) -> Estimate | None:
        """With a new point in the middle of each failed subrange."""
        failed = [
            each.points
            for each in self.judge(self.curve, self.points)
            if each.error_pct > self.limit_of(each)
        ]
        numbers = self._new_numbers()
        middles = [
            self._at((a.flow + b.flow) / 2, next(numbers))
            for a, b in pairwise(self.points)
            if any(a.point in points and b.point in points for points in failed)
        ]
        return next(self._tried([_rising([*self.points, *middles])]), None) if middles else None

    def _tried(self, trials: Iterable[Sequence[ProvedPoint]], curve: str | None = None) -> Iterator[Estimate]:
        for points in trials:
            with suppress(UnsuitableCurve):
                yield self.estimate(points, curve)

    def _between(self, first_step: int, last_step: int) -> list[ProvedPoint]:
        """The points of a narrower range. A measured point near an end serves as that end."""
        start, numbers = self.points[0].flow, self._new_numbers()
        step = (self.points[-1].flow - start) / STEPS
        ends = (start + first_step * step, start + last_step * step)
        points = [point for point in self.points if ends[0] - step / 2 <= point.flow <= ends[1] + step / 2]
        points += [
            self._at(end, next(numbers))
            for end in ends
            if not any(abs(point.flow - end) <= step / 2 for point in points)
        ]
        while 1 < len(points := _rising(points)) < self.least_points:
            a, b = max(pairwise(points), key=lambda gap: gap[1].flow - gap[0].flow)
            points.append(self._at((a.flow + b.flow) / 2, next(numbers)))
        return points if len(points) > 1 else list(self.points)

    def _at(self, flow: float, number: int) -> ProvedPoint:
        """A point that was not measured. It has the scatter of the worse of its neighbours."""
        flow = settable(flow)
        gaps = list(pairwise(self.points))
        a, b = next((gap for gap in gaps if flow <= gap[1].flow), gaps[-1])
        share = (flow - a.flow) / (b.flow - a.flow) if b.flow > a.flow else 0
        ends = {name: (getattr(a, name, None), getattr(b, name, None)) for name in FOLLOW_FLOW}
        values = {name: low + (high - low) * share for name, (low, high) in ends.items() if low and high}
        return max(a, b, key=lambda point: point.s_pct or 0).model_copy(update={**values, "point": number})

    def _new_numbers(self) -> Iterator[int]:
        return count(max(point.point for point in self.points) + 1)


def _rising(points: Iterable[ProvedPoint]) -> list[ProvedPoint]:
    return sorted(points, key=lambda point: point.flow)


def _first_passing(estimates: Sequence[Estimate]) -> Estimate | None:
    passing = [each for each in estimates if each.passed]
    return next((each for each in passing if each.load <= SPARE), passing[0] if passing else None)
