"""The result as the verifier reads it before signing."""

from functools import partial

from fieldtool.language import N_, _
from fieldtool.metrology.rounding import beside_limit, fixed
from fieldtool.procedures.micro_motion.calculation import LEAST_POINTS
from fieldtool.procedures.micro_motion.errors import judge_range
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.meter import CURVES
from fieldtool.procedures.micro_motion.printing import five_digits
from fieldtool.procedures.micro_motion.result import Calibration, CoriolisResult
from fieldtool.procedures.micro_motion.transfer import LIMIT_PCT
from fieldtool.procedures.papers.document import Block, Grid, Heading, Paragraph, columns
from fieldtool.procedures.proving.coriolis import FLOW_UNIT
from fieldtool.procedures.proving.figures import hundredths, percent, six_digits
from fieldtool.procedures.proving.outlook import margin_line
from fieldtool.procedures.proving.result import ProvingResult
from fieldtool.procedures.proving.review import points_grid, proving_review, settings
from fieldtool.procedures.proving.study import Study

FORMULAS = {
    "transfer": 21,
    "temperature": 22,
    "densitometer": 25,
    "approximation": 27,
    "computer": 28,
    "zero": 30,
    "service_temperature": 31,
    "service_pressure": 34,
    "systematic": 20,
    "random": 38,
    "error": 39,
}
BY_TRANSFER = {"temperature": 23, "computer": 29}


def rounded(job: CoriolisJob, factor: float | None) -> str:
    """Table 3."""
    return fixed(factor, 4) if job.meter.factor == "mf" else five_digits(factor)


def study(job: CoriolisJob, result: CoriolisResult) -> Study | None:
    if not result.ranges or not job.meter.curve:
        return None
    return Study(
        points=result.proved_points(),
        curve=job.meter.curve,
        curves=CURVES | ({"piecewise": N_("by points, as MF")} if job.meter.factor == "flow_cal" else {}),
        judge=partial(judge_range, job, result),
        flow_unit=FLOW_UNIT,
        least_points=LEAST_POINTS,
        clauses={"runs": "7.16", "narrow": "7.16"},
    )


def pressure_correction(job: CoriolisJob, result: CoriolisResult) -> tuple[bool, str] | None:
    """The third remedy of 7.16: whether it would pass, and the words for it."""
    if result.verdict != "unfit" or not job.meter.pressure_effect_pct_per_bar or not result.ranges:
        return None
    corrected = job.model_copy(
        update={"meter": job.meter.model_copy(update={"pressure_effect_pct_per_bar": None})}
    )
    (judged,) = judge_range(corrected, result, job.meter.curve or "constant", result.proved_points())
    text = _(
        "Pressure correction in the meter, with δ_Pдоп left empty and the runs made anew (7.16): "
        "δ ≈ {error} %, {verdict}.",
        error=beside_limit(judged.error_pct, LIMIT_PCT, 3),
        verdict=_("passes") if judged.passed else _("fails"),
    )
    return judged.passed, text


def review(job: CoriolisJob, result: CoriolisResult) -> list[Block]:
    if job.rig:
        return _weighings(result)
    proved = ProvingResult(
        verdict=result.verdict, runs=result.runs, points=result.proved_points(), ranges=result.ranges
    )
    caption = _("Enter in the flow computer") if job.meter.in_computer() else _("Enter in the transmitter")
    correction = pressure_correction(job, result)
    formulas = FORMULAS | (BY_TRANSFER if result.transfer_error_pct is not None else {})
    blocks = proving_review(
        proved,
        study(job, result),
        flow_unit=FLOW_UNIT,
        symbol=job.meter.symbol(),
        clauses={name: _("formula {number}", number=number) for name, number in formulas.items()}
        | {"joined": "t_Σ·S_Σ; t_Σ"},
        to_enter=[
            settings(caption, proved, FLOW_UNIT, job.meter.symbol(), partial(rounded, job)),
            Paragraph(_("Then seal the meter (8.4).")),
        ],
        remedies=[correction[1]] if correction else [],
    )
    return blocks + (calibration_review(result.transfer) if result.transfer else [])


def calibration_review(calibration: Calibration) -> list[Block]:
    blocks: list[Block] = [points_grid(_("Transfer meter (appendix Б)"), calibration, FLOW_UNIT, "K")]
    if calibration.ranges:
        worst = max(each.error_pct for each in calibration.ranges)
        blocks.append(
            Paragraph(_("Its error δ_ПР = {error} % counts towards the meter's.", error=percent(worst)))
        )
    return blocks


def _weighings(result: CoriolisResult) -> list[Block]:
    runs = [run for run in result.runs if run.excluded is None]
    if not runs:
        return []
    rows = [
        [
            f"{run.point}/{run.run}",
            hundredths(run.flow),
            six_digits(run.meter_mass_t),
            six_digits(run.reference),
            beside_limit(run.error_pct, LIMIT_PCT, 3),
        ]
        for run in runs
    ]
    headings = columns("j/i", f"Q, {_(FLOW_UNIT)}", _("Mass by the meter"), _("Mass by the rig"), "δ, % (44)")
    worst = max(abs(run.error_pct or 0) for run in runs)
    blocks: list[Block] = [Grid(_("Weighings"), headings, rows), Paragraph(margin_line(worst, LIMIT_PCT))]
    if failed := {each.point for each in result.findings if each.code == "over_limit"}:
        passed = "; ".join(hundredths(point.flow) for point in result.points if point.point not in failed)
        text = _(
            "More runs would not help, since each must pass. Only these flows pass (7.16): {flows} t/h.",
            flows=passed,
        )
        blocks += [
            Heading(_("What would help")),
            Paragraph(text if passed else _("No narrower range would pass.")),
        ]
    return blocks
