"""The forms that open over a series."""

from collections.abc import Callable
from typing import Any

from pydantic import create_model

from fieldtool.fields import from_form
from fieldtool.guide import SeriesGuide
from fieldtool.guide.draft import plan_of, plan_rows
from fieldtool.language import _
from fieldtool.procedures.steps.series import PlannedPoint, RunResult
from screens.parts.form import FormPage, RowsPage
from screens.parts.questions import Reason, ask_reason
from screens.parts.table_source import ask_table


def typed_run(
    series: SeriesGuide, point: int, preliminary: bool, report: Callable[[RunResult], None]
) -> FormPage:
    """It starts empty each time: a value carried over from the last run would be a reading nobody took."""
    asked = series.rules.typed_fields(series.view().job, point)
    if preliminary and series.rules.meter_flow_field in series.rules.run_model.model_fields:
        asked[series.rules.meter_flow_field] = False
    heading = (
        _("Preliminary run at point {point}", point=point)
        if preliminary
        else _("Run at point {point}", point=point)
    )
    return FormPage(
        heading,
        series.rules.run_model,
        lambda typed: report(series.record_typed(point, typed, preliminary)),
        only=list(asked),
        required=[name for name in asked if asked[name]],
    )


def table(series: SeriesGuide, report: Callable[[str], None]) -> FormPage:
    prompt = _("Its runs are added to the series. A point that has no runs yet takes the table's flow.")
    return ask_table(_("Runs from a table"), prompt, lambda source: report(series.record_table(source)))


def correction(series: SeriesGuide, index: int) -> FormPage:
    series.require_correctable(index)
    view = series.view()
    run = view.result.runs[index]
    asked = series.rules.typed_fields(view.job, run.point)

    def correct(typed: dict[str, Any]) -> None:
        reason = from_form(Reason, {"reason": typed.pop("reason", None)}).reason
        series.correct(index, typed, reason)

    return FormPage(
        _("Correct run {run} at point {point}", run=run.run, point=run.point),
        create_model("Correction", __base__=(series.rules.run_model, Reason)),
        correct,
        values=view.runs[index],
        only=[*asked, "reason"],
        required=[name for name in asked if asked[name]],
    )


def exclusion(series: SeriesGuide, index: int) -> FormPage:
    series.require_excludable(index)
    run = series.view().result.runs[index]
    return ask_reason(
        _("Exclude run {run} at point {point}", run=run.run, point=run.point),
        _("The run stays on the protocol with your reason, and counts in nothing. This cannot be undone."),
        lambda reason: series.exclude(index, reason),
    )


def plan(series: SeriesGuide) -> RowsPage:
    view = series.view()
    used = [run.point for run in view.result.runs]

    return RowsPage(
        _("Flow points, {unit}", unit=_(series.rules.flow_unit)),
        PlannedPoint,
        plan_rows(view.plan),
        lambda rows: series.replan(plan_of(rows)),
        new_row=lambda rows: {"point": max([0, *used, *(row["point"] for row in rows)]) + 1},
    )
