"""The series of МИ 3380, and its result as the verifier reads it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from fieldtool.language import _
from fieldtool.procedures.mi_3380 import calculation
from fieldtool.procedures.mi_3380.calculation import FLOW_UNIT, LEAST_POINTS, STEADINESS, VolumeResult
from fieldtool.procedures.mi_3380.job import CURVES, WORKING_CURVES, VolumeJob
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.proving.advice import SecondChance, over_the_limit
from fieldtool.procedures.proving.planning import checked_flows, even_plan, require_in_range
from fieldtool.procedures.proving.review import proving_review, settings
from fieldtool.procedures.proving.run import VolumeRun
from fieldtool.procedures.proving.series import (
    AT_METER,
    DENSITOMETER,
    ProvingSeries,
    asked,
    by_prover,
    detectors_of,
    mend_or_finish,
)
from fieldtool.procedures.proving.study import Study
from fieldtool.procedures.steps.series import Advice, History, Plan

SECOND_CHANCE = SecondChance(
    outlier_clause="МИ 1974, 7.2.5", repeat_clause="МИ 1974, 7.2.7", stop_clause="МИ 1974, 7.2.8"
)
# The steps of appendix 3 that give each figure.
NAMES = ("temperature", "approximation", "systematic", "random", "error")
STEPS = {"constant": (10, 12, 13, 9, 14), "points": (25, 25, 26, 24, 27)}
SUBRANGE_STEPS = (18, 20, 21, 17, 22)


def study(job: VolumeJob, result: VolumeResult) -> Study | None:
    if not result.ranges:
        return None
    control = job.meter.role == "control"
    curves = CURVES if control else WORKING_CURVES
    if len(result.points) == 1:  # Only a control meter may have so few, and no curve runs through one.
        curves = {"points": CURVES["points"]}
    return Study(
        points=result.points,
        curve=job.meter.curve,
        curves=curves,
        foreign=frozenset(WORKING_CURVES if control else ()),
        judge=partial(calculation.judge_ranges, job),
        flow_unit=FLOW_UNIT,
        least_points=2,
    )


def review(job: VolumeJob, result: VolumeResult) -> list[Block]:
    steps = zip(NAMES, STEPS.get(job.meter.curve, SUBRANGE_STEPS), strict=True)
    return proving_review(
        result,
        study(job, result),
        flow_unit=FLOW_UNIT,
        symbol="K",
        clauses={name: _("step {number}", number=number) for name, number in steps},
        to_enter=[settings(_("Enter in the flow computer"), result, FLOW_UNIT, _("K, pulses/m³"))],
    )


class VolumeSeries(ProvingSeries[VolumeJob, VolumeResult]):
    run_model = VolumeRun
    flow_unit = FLOW_UNIT
    flow_tolerance_pct = STEADINESS.flow_pct

    def calculate(self, job: VolumeJob) -> VolumeResult:
        return calculation.calculate(job)

    def outlook(self, job: VolumeJob, result: VolumeResult) -> list[Block]:
        return review(job, result)

    def factor_symbol(self, job: VolumeJob) -> str:
        return "K"

    def runs_needed(self, job: VolumeJob) -> int:
        return calculation.repeatability(job).runs

    def scatter_limit(self, job: VolumeJob) -> float | None:
        return calculation.repeatability(job).scatter_pct

    def suggest_plan(self, job: VolumeJob) -> Plan:
        return even_plan(job.meter.flow_min_m3_h, job.meter.flow_max_m3_h)

    def check_plan(self, job: VolumeJob, plan: Plan) -> None:
        flows = checked_flows(plan, LEAST_POINTS[job.meter.role])
        require_in_range(flows, job.meter.flow_min_m3_h, job.meter.flow_max_m3_h, self.flow_tolerance_pct)

    def typed_fields(self, job: VolumeJob, point: int) -> dict[str, bool]:
        return asked(
            [
                *by_prover(job.prover),
                (True, AT_METER, True),
                (job.liquid.lab_density_kg_m3 is None, DENSITOMETER, True),
                (True, ("temperature_change_c",), True),
                (job.liquid.product == "crude", ("water_pct",), False),
            ]
        )

    def from_device(self, job: VolumeJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        return self.taken(job, point, reading) | detectors_of(job.prover.sections(), reading)

    def advise(self, job: VolumeJob, result: VolumeResult, history: History) -> Advice:
        return (
            SECOND_CHANCE.advise(job.set_flows(), result, history, self.flow_unit)
            or over_the_limit(result, study(job, result))
            or mend_or_finish(result, calculation.limit_clause(job))
        )
