"""What a table of runs must be to join a series."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any

from fieldtool.errors import InputError
from fieldtool.fields import Table
from fieldtool.guide.series.view import SeriesView
from fieldtool.importing.text import Source, blaming
from fieldtool.language import _
from fieldtool.metrology.rounding import settable
from fieldtool.procedures.steps.series import Plan, RunResult, SeriesRules


def read_table(
    table: Source, model: type[Table], recorded: Sequence[Mapping[str, Any]]
) -> list[dict[str, Any]]:
    from fieldtool.importing.runs import load_runs

    with blaming(table):
        runs = load_runs(table, model)
        known = [_readings(run) for run in recorded]
        for number, run in enumerate(runs, 1):
            if run.get("excluded"):  # The documents limit exclusions, and the journal must show each.
                text = _("run {run} is marked as excluded; clear the mark, then exclude it here", run=number)
                raise InputError(text)
            if _readings(run) in known:
                raise InputError(_("run {run} is already in the series", run=number))
    # Whatever else the table claims, its figures came through a file. Simulated ones stay marked.
    return [run if run.get("source") == "simulator" else run | {"source": "table"} for run in runs]


def plan_for_table(
    rules: SeriesRules[Any, Any], view: SeriesView, runs: Sequence[RunResult], empty: Iterable[int]
) -> Plan:
    """The `empty` points take the table's flow, unless its runs already hold the planned one."""
    plan = dict(view.plan)
    for point in empty:
        flows = [run.flow for run in runs if run.point == point]
        if point not in plan or not all(rules.holds_flow(plan[point], flow) for flow in flows):
            plan[point] = settable(fmean(flows))
        if rules.flow_check_pct is not None and not rules.holds_flow(plan[point], flows[0]):
            raise InputError(_("The table's first run at point {point} fails the flow check", point=point))
    if plan != view.plan:
        rules.check_plan(view.job, plan)
    return plan


def _readings(run: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in run.items() if name not in ("source", "excluded")}
