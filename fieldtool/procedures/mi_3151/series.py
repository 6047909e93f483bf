"""The series of МИ 3151, and its result as the verifier reads it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from fieldtool.language import N_, _
from fieldtool.procedures.mi_3151 import calculation
from fieldtool.procedures.mi_3151.calculation import LEAST_POINTS, REPEATABILITY, STEADINESS, MassResult
from fieldtool.procedures.mi_3151.job import MassJob
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.proving.advice import gather_runs, most_pressing, over_the_limit
from fieldtool.procedures.proving.coriolis import FLOW_UNIT, MassRun
from fieldtool.procedures.proving.planning import checked_flows, even_plan, require_in_range
from fieldtool.procedures.proving.pooled_scatter import repeat_series
from fieldtool.procedures.proving.review import proving_review, settings
from fieldtool.procedures.proving.series import (
    DENSITOMETER,
    ProvingSeries,
    asked,
    by_prover,
    detectors_of,
    mend_or_finish,
)
from fieldtool.procedures.proving.study import Study
from fieldtool.procedures.steps.series import Advice, History, Plan

CURVES = {"constant": N_("one constant"), "piecewise": N_("piecewise linear (only in МП 0933)")}
STEPS = {"random": 6, "approximation": 7, "temperature": 8, "zero": 9, "systematic": 10, "error": 10}


def study(job: MassJob, result: MassResult) -> Study | None:
    if not result.ranges:
        return None
    return Study(
        points=result.points,
        curve="constant",
        curves=CURVES,
        foreign=frozenset({"piecewise"}),
        judge=partial(calculation.judge_ranges, job),
        flow_unit=FLOW_UNIT,
        least_points=LEAST_POINTS,
        scatter_limit_pct=calculation.scatter_limit(job),
    )


def review(job: MassJob, result: MassResult) -> list[Block]:
    return proving_review(
        result,
        study(job, result),
        flow_unit=FLOW_UNIT,
        symbol="KF",
        clauses={name: _("step {number}", number=number) for name, number in STEPS.items()},
        to_enter=[settings(_("Enter in the flow computer"), result, FLOW_UNIT, "KF")],
    )


class MassSeries(ProvingSeries[MassJob, MassResult]):
    run_model = MassRun
    flow_unit = FLOW_UNIT
    flow_tolerance_pct = STEADINESS.flow_pct
    meter_flow_field = "meter_flow_t_h"

    def calculate(self, job: MassJob) -> MassResult:
        return calculation.calculate(job)

    def outlook(self, job: MassJob, result: MassResult) -> list[Block]:
        return review(job, result)

    def factor_symbol(self, job: MassJob) -> str:
        return "KF"

    def runs_needed(self, job: MassJob) -> int:
        return REPEATABILITY.runs

    def scatter_limit(self, job: MassJob) -> float:
        return calculation.scatter_limit(job)

    def suggest_plan(self, job: MassJob) -> Plan:
        return even_plan(job.meter.flow_min_t_h, job.meter.flow_max_t_h)

    def check_plan(self, job: MassJob, plan: Plan) -> None:
        flows = checked_flows(plan, LEAST_POINTS)
        require_in_range(flows, job.meter.flow_min_t_h, job.meter.flow_max_t_h, self.flow_tolerance_pct)

    def typed_fields(self, job: MassJob, point: int) -> dict[str, bool]:
        return asked(
            [
                *by_prover(job.prover),
                (True, DENSITOMETER, True),
                (bool(job.liquid.water_analyser), ("water_pct",), True),
                (True, ("temperature_change_c",), True),
            ]
        )

    def from_device(self, job: MassJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        return self.taken(job, point, reading) | detectors_of(job.prover.sections(), reading)

    def advise(self, job: MassJob, result: MassResult, history: History) -> Advice:
        return (
            most_pressing(
                gather_runs(point, flow, result, FLOW_UNIT) for point, flow in job.set_flows().items()
            )
            or repeat_series(result)
            or over_the_limit(result, study(job, result))
            or mend_or_finish(result, calculation.limit_clause(job))
        )
