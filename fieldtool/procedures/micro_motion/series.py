"""The series of the Coriolis meter against the compact prover or the transfer meter."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from fieldtool.language import _
from fieldtool.metrology.rounding import settable
from fieldtool.procedures.micro_motion import calculation
from fieldtool.procedures.micro_motion.calculation import LEAST_POINTS, REPEATABILITY
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.result import CoriolisResult
from fieldtool.procedures.micro_motion.review import pressure_correction, review, study
from fieldtool.procedures.micro_motion.routes import by_transfer
from fieldtool.procedures.micro_motion.runs import AT_COMPACT_PROVER, AT_TRANSFER, CoriolisRun
from fieldtool.procedures.micro_motion.transfer import STEADINESS
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.proving.advice import SecondChance, stop
from fieldtool.procedures.proving.coriolis import FLOW_UNIT
from fieldtool.procedures.proving.outlook import narrowing_line, with_other_curves
from fieldtool.procedures.proving.planning import checked_flows, even_plan, require_in_range
from fieldtool.procedures.proving.series import DENSITOMETER, ProvingSeries, asked, mend_or_finish
from fieldtool.procedures.proving.study import Study
from fieldtool.procedures.steps.series import Advice, History, Plan

SECOND_CHANCE = SecondChance(outlier_clause="Д", repeat_clause="7.9", stop_clause="7.9", once=False)


def meter_plan(job: CoriolisJob) -> Plan:
    """Until it has one of its own, the meter is proved where the transfer meter was calibrated."""
    calibrated = job.transfer_meter.set_flows() if job.transfer_meter else {}
    plan = job.set_flows() or {**even_plan(job.meter.flow_min_t_h, job.meter.flow_max_t_h), **calibrated}
    return dict(sorted(plan.items(), key=lambda item: item[1]))


def transfer_plan(job: CoriolisJob) -> Plan:
    """The points of the meter's plan that go by the transfer meter."""
    tables = job.model_dump(exclude_none=True, exclude={"runs": True, "transfer_meter": {"runs"}})
    return {point: flow for point, flow in meter_plan(job).items() if by_transfer(tables, flow)}


class CoriolisSeries(ProvingSeries[CoriolisJob, CoriolisResult]):
    run_model = CoriolisRun
    flow_unit = FLOW_UNIT
    flow_tolerance_pct = STEADINESS.flow_pct
    meter_flow_field = "meter_flow_t_h"

    def calculate(self, job: CoriolisJob) -> CoriolisResult:
        return calculation.calculate(job)

    def outlook(self, job: CoriolisJob, result: CoriolisResult) -> list[Block]:
        return review(job, result)

    def factor_symbol(self, job: CoriolisJob) -> str:
        return job.meter.symbol()

    def runs_needed(self, job: CoriolisJob) -> int:
        return REPEATABILITY.runs

    def scatter_limit(self, job: CoriolisJob) -> float | None:
        return REPEATABILITY.scatter_pct

    def suggest_plan(self, job: CoriolisJob) -> Plan:
        return meter_plan(job)

    def check_plan(self, job: CoriolisJob, plan: Plan) -> None:
        flows = checked_flows(plan, LEAST_POINTS)
        require_in_range(flows, job.meter.flow_min_t_h, job.meter.flow_max_t_h, self.flow_tolerance_pct)

    def typed_fields(self, job: CoriolisJob, point: int) -> dict[str, bool]:
        transferred = point in transfer_plan(job)
        return asked(
            [
                (True, ("time_s", "pulses"), True),
                (transferred, ("transfer_pulses", *AT_TRANSFER), True),
                (not transferred, ("passes",), False),
                (not transferred, AT_COMPACT_PROVER, True),
                (True, (*DENSITOMETER, "temperature_change_c"), True),
            ]
        )

    def from_device(self, job: CoriolisJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        return self.taken(job, point, reading)

    def advise(self, job: CoriolisJob, result: CoriolisResult, history: History) -> Advice:
        plan, transferred = job.set_flows(), transfer_plan(job)
        calibrated = {point.point for point in result.transfer.points} if result.transfer else set()
        if lacking := sorted(transferred.keys() - calibrated):
            text = _(
                "Go back and calibrate the transfer meter at point {point} first (6.3.5).", point=lacking[0]
            )
            return Advice("mend", text, "6.3.5")
        advice = SECOND_CHANCE.advise(plan, result, history, FLOW_UNIT)
        if advice and advice.action == "run" and job.meter.route == "advised":
            route = (
                _("6.3.2: by the transfer meter.")
                if advice.point in transferred
                else _("6.3.2: by the prover.")
            )
            return replace(advice, text=f"{advice.text} {route}")
        if not advice and result.verdict == "unfit" and (what_if := study(job, result)):
            return with_other_curves(_on_excess(job, result, what_if, history), what_if)
        return advice or mend_or_finish(result, "7.16")


def _on_excess(job: CoriolisJob, result: CoriolisResult, what_if: Study, history: History) -> Advice:
    """7.16 allows one more attempt. More runs cannot help: with S ≤ 0.05 %, a δ over 0.25 % is Θ_Σ alone."""
    if history.refined:
        return stop(_("the error is over its limit for the second time"), "7.16")
    over = _("The error is over its limit; one more attempt is allowed.")
    plan = job.set_flows()
    numbers = count(max([*plan, *(run.point for run in job.runs)]) + 1)
    passes, correction = pressure_correction(job, result) or (False, "")
    if narrowed := what_if.narrowed():
        flows = {
            point.point if point.point in plan else next(numbers): plan.get(point.point)
            or settable(point.flow)
            for point in narrowed.points
        }
        text = f"{over} {narrowing_line(what_if, narrowed)}" + (f" {correction}" if passes else "")
        return Advice("refine", text, "7.16", _("the working range was narrowed"), plan=flows)
    if passes:  # The correction changes what the meter reads, so new points replace all the runs.
        renewed = dict(zip(numbers, plan.values(), strict=False))
        reason = _("pressure correction was set in the meter")
        return Advice("refine", f"{over} {correction}", "7.16", reason, plan=renewed)
    return stop(
        _("the error is over its limit, and neither more runs nor a narrower range would help"), "7.16"
    )
