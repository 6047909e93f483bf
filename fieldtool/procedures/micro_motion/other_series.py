"""The series that calibrates the transfer meter, and the one on the weighing rig."""

from collections.abc import Mapping
from typing import Any

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.micro_motion import calculation, rig, transfer
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.result import Calibration, CoriolisResult
from fieldtool.procedures.micro_motion.review import calibration_review, review
from fieldtool.procedures.micro_motion.runs import AT_TRANSFER, CalibrationRun, Weighing
from fieldtool.procedures.micro_motion.series import transfer_plan
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.proving.advice import SecondChance, gather_runs, most_pressing, over_the_limit
from fieldtool.procedures.proving.coriolis import FLOW_UNIT
from fieldtool.procedures.proving.planning import checked_flows, require_in_range
from fieldtool.procedures.proving.series import (
    AT_METER,
    DENSITOMETER,
    ProvingSeries,
    asked,
    by_prover,
    mend_or_finish,
)
from fieldtool.procedures.steps.series import Advice, History, Plan

SECOND_CHANCE = SecondChance(outlier_clause="Д", repeat_clause="Б.6", stop_clause="Б.6", once=False)
AS_THE_METER = dict(zip(("transfer_pulses", *AT_TRANSFER), ("pulses", *AT_METER), strict=True))


class CalibrationSeries(ProvingSeries[CoriolisJob, Calibration]):
    run_model = CalibrationRun
    flow_unit = FLOW_UNIT
    flow_tolerance_pct = transfer.STEADINESS.flow_pct
    meter_flow_field = ""  # The live flow is the Coriolis meter's.

    def calculate(self, job: CoriolisJob) -> Calibration:
        return transfer.calibrate(job)

    def outlook(self, job: CoriolisJob, result: Calibration) -> list[Block]:
        return calibration_review(result)

    def factor_symbol(self, job: CoriolisJob) -> str:
        return "K"

    def runs_needed(self, job: CoriolisJob) -> int:
        return transfer.REPEATABILITY.runs

    def scatter_limit(self, job: CoriolisJob) -> float | None:
        return transfer.REPEATABILITY.scatter_pct

    def suggest_plan(self, job: CoriolisJob) -> Plan:
        assert job.meter.flow_max_t_h
        return transfer_plan(job) or {1: job.meter.flow_max_t_h}

    def check_plan(self, job: CoriolisJob, plan: Plan) -> None:
        require_in_range(
            checked_flows(plan, 1), job.meter.flow_min_t_h, job.meter.flow_max_t_h, self.flow_tolerance_pct
        )

    def typed_fields(self, job: CoriolisJob, point: int) -> dict[str, bool]:
        return asked(
            [
                *by_prover(job.standards().prover),
                (True, (*AT_METER, *DENSITOMETER, "temperature_change_c"), True),
            ]
        )

    def from_device(self, job: CoriolisJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        if lacking := [name for name in AS_THE_METER if name not in reading]:
            raise InputError(_("The flow computer's profile does not give {name}", name=lacking[0]))
        return self.taken(
            job, point, {**reading, **{ours: reading[name] for name, ours in AS_THE_METER.items()}}
        )

    def advise(self, job: CoriolisJob, result: Calibration, history: History) -> Advice:
        assert job.transfer_meter
        plan = job.transfer_meter.set_flows()
        if advice := SECOND_CHANCE.advise(plan, result, history, FLOW_UNIT):
            return advice
        if added := {point: flow for point, flow in transfer_plan(job).items() if point not in plan}:
            text = _(
                "The transfer meter must also be calibrated at {flows} t/h (6.3.5).",
                flows="; ".join(map(as_given, added.values())),
            )
            return Advice("refine", text, "6.3.5", _("the meter's points were changed"), plan=plan | added)
        return mend_or_finish(result, "Б.9")


class WeighingSeries(ProvingSeries[CoriolisJob, CoriolisResult]):
    run_model = Weighing
    flow_unit = FLOW_UNIT
    flow_tolerance_pct = rig.FLOW_TOLERANCE_PCT
    reading_symbol = "δ, %"

    def calculate(self, job: CoriolisJob) -> CoriolisResult:
        return calculation.calculate(job)

    def outlook(self, job: CoriolisJob, result: CoriolisResult) -> list[Block]:
        return review(job, result)

    def reading(self, run: Mapping[str, Any]) -> str:
        return beside_limit(rig.mass_error(run["meter_mass_t"], run["rig_mass_t"]), transfer.LIMIT_PCT, 3)

    def factor_symbol(self, job: CoriolisJob) -> str:
        return "MF"

    def runs_needed(self, job: CoriolisJob) -> int:
        return rig.REPEATABILITY.runs

    def scatter_limit(self, job: CoriolisJob) -> None:
        return None

    def suggest_plan(self, job: CoriolisJob) -> Plan:
        return dict(enumerate(rig.control_flows(job), 1))

    def check_plan(self, job: CoriolisJob, plan: Plan) -> None:
        flows = checked_flows(plan, rig.POINTS)
        require_in_range(flows, job.meter.flow_min_t_h, job.meter.flow_max_t_h, self.flow_tolerance_pct)
        for control in rig.control_flows(job):
            if not any(within((flow / control - 1) * 100, self.flow_tolerance_pct) for flow in flows):
                raise InputError(_("6.3.6 needs a point at {flow} t/h", flow=as_given(control)))

    def typed_fields(self, job: CoriolisJob, point: int) -> dict[str, bool]:
        return dict.fromkeys(("time_s", "meter_mass_t", "rig_mass_t"), True)

    def from_device(self, job: CoriolisJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        return self.taken(job, point, reading)

    def advise(self, job: CoriolisJob, result: CoriolisResult, history: History) -> Advice:
        assert job.rig
        return (
            over_the_limit(result, None)
            or most_pressing(
                gather_runs(point, flow, result, FLOW_UNIT) for point, flow in job.rig.set_flows().items()
            )
            or mend_or_finish(result, "7.16")
        )
