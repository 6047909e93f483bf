"""A meter check on the screen."""

from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit, fixed, significant
from fieldtool.procedures.meter_check.calculation import CheckedRun, CheckResult
from fieldtool.procedures.meter_check.job import CheckJob
from fieldtool.procedures.papers.document import Block, Column, Grid, Paragraph

UNITS = {"mass": (N_("t"), N_("t/h")), "volume": (N_("m³"), N_("m³/h"))}
FACTOR_SYMBOLS = {"kf": "K", "mf": "MF"}


def review(job: CheckJob, result: CheckResult) -> list[Block]:
    struck = [run for run in result.runs if run.excluded]
    blocks: list[Block] = [
        Grid(
            _("Each run must be within ±{limit} %", limit=as_given(result.limit_pct)),
            [Column(heading) for heading in run_headings(result)],
            [run_cells(run, result) for run in result.runs],
            frozenset(run.run - 1 for run in struck),
        ),
        *(
            Paragraph(_("Run {run} is struck out: {reason}", run=run.run, reason=run.excluded))
            for run in struck
        ),
    ]
    return blocks + ([Paragraph(mean_line(result))] if result.counted() else [])


def run_headings(result: CheckResult) -> list[str]:
    unit, flow_unit = map(_, UNITS[result.quantity])
    return ["№", f"Q, {flow_unit}", f"{_('Working')}, {unit}", f"{_('Reference')}, {unit}", "δ, %", ""]


def run_cells(run: CheckedRun, result: CheckResult) -> list[str]:
    remark = "" if within(run.error_pct, result.limit_pct) else _("over the limit")
    return [
        str(run.run),
        fixed(run.flow, 2),
        fixed(run.measured, 6),
        fixed(run.reference, 6),
        beside_limit(run.error_pct, result.limit_pct, 3),
        _("struck out") if run.excluded else remark,
    ]


def mean_line(result: CheckResult) -> str:
    text = _("Mean δ {error} %.", error=fixed(result.mean_error_pct, 3))
    if result.factor_kind:
        symbol, factor = FACTOR_SYMBOLS[result.factor_kind], significant(result.factor, 6)
        text += " " + _("{symbol} as found: {factor}.", symbol=symbol, factor=factor)
    return text
