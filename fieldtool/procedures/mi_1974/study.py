"""The runs of МИ 1974 under its other curves."""

from collections.abc import Sequence

from fieldtool.language import _
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.meter import CURVES, WORKING_CURVES, Parabola
from fieldtool.procedures.mi_1974.planning import LEAST_POINTS
from fieldtool.procedures.mi_1974.ranges import judge_ranges
from fieldtool.procedures.mi_1974.result import TurbinePoint, TurbineRange, TurbineResult
from fieldtool.procedures.proving.ranges import UnsuitableCurve
from fieldtool.procedures.proving.study import Study

POINTS_FOR_TWO_PARABOLAS = 7  # Four each, since three leave no residual to judge by.


def study(job: TurbineJob, result: TurbineResult) -> Study | None:
    meter, terms = job.meter, result.terms
    if not terms or not result.ranges:
        return None

    def judge(curve: str, points: Sequence[TurbinePoint]) -> list[TurbineRange]:
        if curve == meter.curve:
            return judge_ranges(meter, points, terms)
        parabolas = _two_parabolas(points) if curve == "parabolas" else []
        if len(points) < (least := LEAST_POINTS.get(curve, 2)):
            raise UnsuitableCurve(_("needs {count} points", count=least))
        role = "working" if meter.role == "control" else meter.role
        other = meter.model_copy(update={"role": role, "curve": curve, "parabolas": parabolas})
        return judge_ranges(other, points, terms)

    control = meter.role == "control"
    return Study(
        points=result.points,
        curve=meter.curve,
        curves=CURVES if control else WORKING_CURVES,
        foreign=frozenset(WORKING_CURVES if control else ()),
        judge=judge,
        flow_unit="m³/h",
        least_points=LEAST_POINTS.get(meter.curve, 2),
        clauses={"split": "7.6.5"},
    )


def _two_parabolas(points: Sequence[TurbinePoint]) -> list[Parabola]:
    if len(points) < POINTS_FOR_TWO_PARABOLAS:
        raise UnsuitableCurve(_("needs {count} points", count=POINTS_FOR_TWO_PARABOLAS))
    if any(point.frequency_ratio is None for point in points):
        raise UnsuitableCurve(_("needs viscosity"))
    middle = sorted(points, key=lambda point: point.frequency_ratio or 0)[len(points) // 2]
    return [Parabola(last_point=middle.point), Parabola()]
