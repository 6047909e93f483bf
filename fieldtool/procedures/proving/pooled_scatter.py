"""Documents that judge the scatter over several points together, and know no outliers."""

from collections.abc import Sequence

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.proving.points import excess_scatter, suspect
from fieldtool.procedures.proving.result import ProvingResult, Range
from fieldtool.procedures.result import Finding
from fieldtool.procedures.steps.series import Advice


def scatter_findings(ranges: Sequence[Range], limit: float, clause: str) -> list[Finding]:
    findings = []
    for each in ranges:
        if not within(each.s_pct, limit):
            points = ", ".join(map(str, each.points))
            message = _(
                "over points {points}, {scatter}", points=points, scatter=excess_scatter(each.s_pct, limit)
            )
            findings.append(Finding(code="scatter", effect="incomplete", clause=clause, message=message))
    return findings


def repeat_series(result: ProvingResult) -> Advice | None:
    scatter = next((each for each in result.findings if each.code == "scatter"), None)
    if scatter is None:
        return None
    worst = max(result.points, key=lambda point: point.s_pct or 0)
    text = _(
        "{finding}. Point {point} scatters most, by {scatter} %. Remove the cause, then repeat the series.",
        finding=scatter,
        point=worst.point,
        scatter=fixed(worst.s_pct, 3),
    )
    if odd := suspect([run for run in result.runs if run.point == worst.point and not run.excluded]):
        text += " " + _("Its run {run} stands apart.", run=odd.run)
    return Advice(
        "repeat", text, scatter.clause, _("the series was repeated, since {scatter}", scatter=scatter.message)
    )
