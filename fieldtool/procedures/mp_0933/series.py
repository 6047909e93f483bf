"""The series of МП 0933, and its result as the verifier reads it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.mp_0933 import calculation, conditions
from fieldtool.procedures.mp_0933.calculation import REPEATABILITY, SCATTER_LIMIT_PCT, SystemResult
from fieldtool.procedures.mp_0933.job import CURVES, SystemJob
from fieldtool.procedures.papers.document import Block, Grid, Paragraph, columns
from fieldtool.procedures.proving.advice import gather_runs, most_pressing, over_the_limit
from fieldtool.procedures.proving.coriolis import FLOW_UNIT, MassRun
from fieldtool.procedures.proving.figures import mf_digits, percent, six_digits
from fieldtool.procedures.proving.outlook import margin_line
from fieldtool.procedures.proving.planning import checked_flows, even_plan, refuse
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

NAMES = ("temperature", "approximation", "zero", "systematic", "random", "error")
FORMULAS = {
    "transmitter": (25, 26, 27, 24, 23, 28),
    "constant": (25, 31, 27, 30, 29, 32),
    "piecewise": (25, 35, 36, 34, 33, 37),
}
BALLAST = {"water": N_("Water by mass"), "salts": N_("Chloride salts"), "solids": N_("Solids by mass")}


def symbol(job: SystemJob) -> str:
    return "KF" if job.meter.factor == "kf" else "MF"


def study(job: SystemJob, result: SystemResult) -> Study | None:
    if not result.ranges:
        return None
    allowance = job.quality.gross_allowance(job.limits().net_limit_pct) if job.quality else None
    return Study(
        points=result.points,
        curve=job.meter.curve,
        curves=CURVES | ({} if job.meter.factor == "kf" else {"piecewise": N_("piecewise linear, as KF")}),
        judge=partial(calculation.judge_ranges, job),
        flow_unit=FLOW_UNIT,
        least_points=conditions.LEAST_POINTS,
        # If the analyses alone break the net limit, no curve is a remedy, and the gross limit is shown.
        foreign=frozenset(CURVES if allowance == 0 else ()),
        tighter_limit_pct=allowance or None,
        scatter_limit_pct=SCATTER_LIMIT_PCT,
    )


def review(job: SystemJob, result: SystemResult) -> list[Block]:
    in_computer = job.meter.factor == "kf"
    caption = _("Enter in the flow computer") if in_computer else _("Enter in the transmitter")
    to_enter: Block = settings(
        caption, result, FLOW_UNIT, symbol(job), six_digits if in_computer else mf_digits
    )
    if result.flow_cal:
        to_enter = Grid(caption, columns(_("Calibration factor (16)")), [[six_digits(result.flow_cal)]])
    formulas = zip(NAMES, FORMULAS[job.meter.curve if in_computer else "transmitter"], strict=True)
    return proving_review(
        result,
        study(job, result),
        flow_unit=FLOW_UNIT,
        symbol=symbol(job),
        clauses={name: _("formula {number}", number=number) for name, number in formulas},
        findings=_net_mass(job, result),
        to_enter=[to_enter],
    )


def _net_mass(job: SystemJob, result: SystemResult) -> list[Block]:
    if not job.quality or result.net_error_pct is None:
        return []
    limits = job.limits()
    rows = [
        [_(BALLAST[name]), fixed(each.value, 4), fixed(each.error, 4)]
        for name, each in job.quality.shares().items()
    ]
    blocks: list[Block] = [
        Grid(_("Net mass (6.4.4)"), columns("", "W, %", "ΔW, %"), rows),
        Paragraph(margin_line(result.net_error_pct, limits.net_limit_pct)),
    ]
    allowance = job.quality.gross_allowance(limits.net_limit_pct)
    if not allowance:
        blocks.append(
            Paragraph(_("With these methods of analysis, no meter could keep the net mass within it."))
        )
    elif allowance < limits.gross_limit_pct:
        text = _(
            "With these methods of analysis, the error in gross mass may be {allowance} % at most.",
            allowance=percent(allowance),
        )
        blocks.append(Paragraph(text))
    water = job.quality.water_allowance(result.gross_error_pct or 0, limits.net_limit_pct)
    if water and not within(result.net_error_pct, limits.net_limit_pct):
        text = _("A method for water with ΔW under {allowance} % would pass.", allowance=fixed(water, 4))
        blocks.append(Paragraph(text))
    return blocks


class SystemSeries(ProvingSeries[SystemJob, SystemResult]):
    run_model = MassRun
    flow_unit = FLOW_UNIT
    flow_tolerance_pct = conditions.STEADINESS.flow_pct
    flow_check_pct = 2.0  # (5)
    meter_flow_field = "meter_flow_t_h"

    def calculate(self, job: SystemJob) -> SystemResult:
        return calculation.calculate(job)

    def outlook(self, job: SystemJob, result: SystemResult) -> list[Block]:
        return review(job, result)

    def factor_symbol(self, job: SystemJob) -> str:
        return symbol(job)

    def runs_needed(self, job: SystemJob) -> int:
        return REPEATABILITY.runs

    def scatter_limit(self, job: SystemJob) -> float:
        return SCATTER_LIMIT_PCT

    def suggest_plan(self, job: SystemJob) -> Plan:
        return even_plan(job.meter.flow_min_t_h, job.meter.flow_max_t_h)

    def check_plan(self, job: SystemJob, plan: Plan) -> None:
        flows = checked_flows(plan, conditions.LEAST_POINTS)
        refuse("6.4.1.1", conditions.spacing_breach(job, flows, self.flow_check_pct))

    def typed_fields(self, job: SystemJob, point: int) -> dict[str, bool]:
        return asked([*by_prover(job.prover), (True, (*DENSITOMETER, "temperature_change_c"), True)])

    def from_device(self, job: SystemJob, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        return self.taken(job, point, reading) | detectors_of(job.prover.sections(), reading)

    def advise(self, job: SystemJob, result: SystemResult, history: History) -> Advice:
        plan = job.set_flows()
        return (
            over_the_limit(result, study(job, result))
            or most_pressing(
                self._flow_check(plan, point, result, history)
                or gather_runs(point, plan[point], result, FLOW_UNIT)
                for point in plan
            )
            or repeat_series(result)
            or mend_or_finish(result, "6.4.1.5.5")
        )

    def _flow_check(self, plan: Plan, point: int, result: SystemResult, history: History) -> Advice | None:
        if not self.awaits_flow_check(plan, point, result, history):
            return None
        text = _(
            "Point {point}: set {flow} t/h and make a run to check the flow. It must agree within 2 % (5).",
            point=point,
            flow=as_given(plan[point]),
        )
        if found := history.preliminary_flows.get(point):
            text += " " + _("The prover last measured {flow} t/h: adjust the flow.", flow=fixed(found, 2))
        return Advice("run", text, "6.4.1.2.2", point=point)
