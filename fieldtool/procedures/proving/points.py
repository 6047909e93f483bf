"""Means and scatter at each flow point, and the findings that ask for more runs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import TypeVar

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit, fixed
from fieldtool.metrology.scatter import find_outlier, relative_scatter
from fieldtool.procedures.result import Finding
from fieldtool.procedures.series import RunResult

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


@dataclass(frozen=True, kw_only=True)
class Repeatability:
    """What a document demands of the runs at one point."""

    runs: int
    runs_clause: str
    scatter_pct: float
    scatter_clause: str
    outlier_clause: str

    def findings(self, point: int, runs: Sequence[RunResult]) -> Iterator[Finding]:
        if len(runs) < self.runs:
            message = _("runs made: {made} of {needed}", made=len(runs), needed=self.runs)
            yield Finding(
                code="few_runs", effect="incomplete", clause=self.runs_clause, message=message, point=point
            )
        scatter = scatter_of(runs)
        if scatter is None or within(scatter, self.scatter_pct):
            return
        message = _(
            "scatter S = {scatter} % is over {limit} %",
            scatter=beside_limit(scatter, self.scatter_pct, 3),
            limit=as_given(self.scatter_pct),
        )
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
