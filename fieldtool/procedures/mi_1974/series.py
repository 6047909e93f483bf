"""The series of МИ 1974, as the guide needs to know it."""

from collections.abc import Mapping
from typing import Any

from fieldtool.language import N_
from fieldtool.procedures.mi_1974 import calculation, planning
from fieldtool.procedures.mi_1974.conditions import STEADINESS
from fieldtool.procedures.mi_1974.job import TurbineJob, TurbineRun
from fieldtool.procedures.mi_1974.refinement import advise_on_excess
from fieldtool.procedures.mi_1974.result import TurbineResult
from fieldtool.procedures.mi_1974.review import review
from fieldtool.procedures.mi_1974.study import study
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.proving.advice import SecondChance
from fieldtool.procedures.proving.outlook import with_other_curves
from fieldtool.procedures.proving.series import (
    AT_METER,
    AT_PROVER,
    DENSITOMETER,
    Asked,
    asked,
    detectors_of,
    mend_or_finish,
)
from fieldtool.procedures.steps.series import Advice, History, Plan, SeriesRules

SECOND_CHANCE = SecondChance(outlier_clause="7.2.5", repeat_clause="7.2.7", stop_clause="7.2.8")


class TurbineSeries(SeriesRules[TurbineJob, TurbineResult]):
    run_model = TurbineRun
    flow_unit = N_("m³/h")
    flow_tolerance_pct = STEADINESS.flow_pct

    def calculate(self, job: TurbineJob) -> TurbineResult:
        return calculation.calculate(job)

    def factor_symbol(self, job: TurbineJob) -> str:
        return "K"

    def runs_needed(self, job: TurbineJob) -> int:
        return calculation.runs_needed(job.meter)

    def scatter_limit(self, job: TurbineJob) -> float:
        return calculation.SCATTER_LIMIT_PCT

    def suggest_plan(self, job: TurbineJob) -> Plan:
        return dict(enumerate(planning.suggest_flows(job.meter), 1))

    def outlook(self, job: TurbineJob, result: TurbineResult) -> list[Block]:
        return review(job, result)

    def check_plan(self, job: TurbineJob, plan: Plan) -> None:
        planning.check_plan(job, plan)

    def typed_fields(self, job: TurbineJob, point: int) -> dict[str, bool]:
        prover, liquid = job.prover, job.liquid
        always = AT_PROVER + AT_METER
        groups: list[Asked] = [
            (bool(prover.other_sections), ("detectors",), True),
            (True, ("time_s", "pulses"), True),
            (prover.bidirectional, ("reverse_time_s", "reverse_pulses"), False),
            (job.computer.counts_fractions is False, ("first_delay_us", "last_delay_us"), False),
            (prover.kind == "compact", ("passes",), False),
            (True, always, True),
            (prover.kind == "compact", ("rod_temperature_c",), True),
            (liquid.lab_density_kg_m3 is None, DENSITOMETER, True),
            (liquid.viscosity_start_cst is None, ("viscosity_cst",), True),
            (True, ("temperature_change_c",), True),
        ]
        return asked(groups)

    def from_device(self, job: TurbineJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        """A laboratory value means that the instrument for it is absent or has failed (5.10, 5.11)."""
        unused = set() if job.prover.kind == "compact" else {"rod_temperature_c"}
        if job.liquid.lab_density_kg_m3 is not None:
            unused |= set(DENSITOMETER)
        if job.liquid.viscosity_start_cst is not None:
            unused.add("viscosity_cst")
        run: dict[str, Any] = {name: reading[name] for name in reading if name in TurbineRun.model_fields}
        run |= detectors_of(job.prover.sections(), reading)
        return {name: value for name, value in run.items() if name not in unused}

    def advise(self, job: TurbineJob, result: TurbineResult, history: History) -> Advice:
        if advice := SECOND_CHANCE.advise(job.set_flows(), result, history, self.flow_unit):
            return advice
        if result.verdict == "unfit":
            return with_other_curves(advise_on_excess(job, result, history), study(job, result))
        # The subranges of parabolas have a step of their own, after this one.
        return mend_or_finish(result, "7.2.9", later=["subranges"])
