"""Means and scatter at each flow point, and the findings that ask for more runs."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from statistics import fmean
from typing import TypeVar

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit, fixed
from fieldtool.metrology.scatter import find_outlier, relative_scatter
from fieldtool.procedures.proving.ranges import Dispersion
from fieldtool.procedures.proving.result import ProvedPoint, ProvedRun
from fieldtool.procedures.result import Finding
from fieldtool.procedures.steps.series import RunResult

R = TypeVar("R", bound=RunResult)


def run_numbers(points: Iterable[int]) -> list[int]:
    """For runs at these points, the number of each within its point."""
    counters: dict[int, Iterator[int]] = {}
    return [next(counters.setdefault(point, count(1))) for point in points]


def counted_by_point(runs: Iterable[R], planned: Iterable[int]) -> dict[int, list[R]]:
    """The runs that count. A point whose runs are all excluded stays, empty, unless a plan leaves it out."""
    groups: dict[int, list[R]] = {point: [] for point in planned}
    has_plan = bool(groups)
    for run in runs:
        if run.excluded is None:
            groups.setdefault(run.point, []).append(run)
        elif not has_plan:
            groups.setdefault(run.point, [])
    return groups


def scatter_of(runs: Sequence[RunResult]) -> float | None:
    return relative_scatter([run.factor for run in runs]) if len(runs) > 1 else None


def mean_points(
    groups: Mapping[int, Sequence[ProvedRun]], disperse: Callable[[int, float], Dispersion] | None = None
) -> list[ProvedPoint]:
    """By rising flow. `disperse` gives a point's ε from its n and S, where the document has one."""
    points = []
    for point, runs in groups.items():
        if not runs:
            continue
        flows, scatter = [run.flow for run in runs], scatter_of(runs)
        dispersion = disperse(len(runs), scatter) if disperse and scatter is not None else None
        points.append(
            ProvedPoint(
                point=point,
                runs=len(runs),
                flow=fmean(flows),
                flow_min=min(flows),
                flow_max=max(flows),
                factor=fmean(run.factor for run in runs),
                frequency_hz=fmean(_known(run.frequency_hz) for run in runs),
                max_expansion_per_c=max(_known(run.expansion_per_c) for run in runs),
                s_pct=scatter,
                student=dispersion.student if dispersion else None,
                random_pct=dispersion.random if dispersion else None,
            )
        )
    return sorted(points, key=lambda each: (each.flow, each.point))


def _known(value: float | None) -> float:
    assert value is not None
    return value


def few_points(groups: Mapping[int, object], least: int, clause: str) -> Iterator[Finding]:
    if 0 < len(groups) < least:
        message = _("points made: {made} of at least {needed}", made=len(groups), needed=least)
        yield Finding(code="few_points", effect="incomplete", clause=clause, message=message)


def excess_scatter(scatter: float, limit: float) -> str:
    return _(
        "scatter S = {scatter} % is over {limit} %",
        scatter=beside_limit(scatter, limit, 3),
        limit=as_given(limit),
    )


def suspect(runs: Sequence[RunResult]) -> RunResult | None:
    """The run that Grubbs' test would reject but for its floor, which is in the factor's own unit."""
    factors = [run.factor for run in runs]
    outlier = find_outlier(factors, least_deviation=1e-9 * fmean(factors)) if runs else None
    return runs[outlier.position] if outlier else None


@dataclass(frozen=True, kw_only=True)
class Repeatability:
    """What a document demands of the runs at one point."""

    runs: int
    runs_clause: str
    scatter_pct: float | None = None  # None where the scatter is judged over several points together.
    scatter_clause: str = ""
    outlier_clause: str = ""

    def findings(self, groups: Mapping[int, Sequence[RunResult]]) -> Iterator[Finding]:
        for point, runs in sorted(groups.items()):
            yield from self._at_point(point, runs)
        if not groups:
            yield Finding(
                code="few_runs", effect="incomplete", clause=self.runs_clause, message=_("there are no runs")
            )

    def _at_point(self, point: int, runs: Sequence[RunResult]) -> Iterator[Finding]:
        if len(runs) < self.runs:
            message = _("runs made: {made} of {needed}", made=len(runs), needed=self.runs)
            yield Finding(
                code="few_runs", effect="incomplete", clause=self.runs_clause, message=message, point=point
            )
        scatter = scatter_of(runs)
        if scatter is None or self.scatter_pct is None or within(scatter, self.scatter_pct):
            return
        message = excess_scatter(scatter, self.scatter_pct)
        yield Finding(
            code="scatter", effect="incomplete", clause=self.scatter_clause, message=message, point=point
        )
        if outlier := find_outlier([run.factor for run in runs]):
            yield Finding(
                code="outlier",
                effect="incomplete",
                clause=self.outlier_clause,
                message=_(
                    "an outlier by Grubbs' test, U = {u} ≥ h = {h}",
                    u=fixed(outlier.statistic, 3),
                    h=fixed(outlier.critical, 3),
                ),
                point=point,
                run=runs[outlier.position].run,
            )
