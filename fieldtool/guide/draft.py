"""Builds the job from the answers and runs so far."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.guide.progress import Progress
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure
from fieldtool.procedures.steps.kinds import Comparison, Connection, Form, Series, Step
from fieldtool.procedures.steps.series import Plan

LINK_FORM = Form(
    id="link",
    title="",
    model=LinkSettings,
    table=None,
    kept_as="link",
    named_by=("instrument", "link", "profile", "host", "port"),
)


def walkable(procedure: AnyProcedure) -> list[Step]:
    """The procedure's steps, with a form in the place of each connection."""
    return [_link_form(step) if isinstance(step, Connection) else step for step in procedure.steps]


def assemble(
    procedure_id: str, steps: Sequence[Step], progress: Progress
) -> tuple[dict[str, Any], list[Step]]:
    """The draft, and the steps that apply to it. Answers to a step that no longer applies are left out."""
    draft: dict[str, Any] = {"procedure": procedure_id, **progress.given}
    applying = []
    for step in steps:
        if not step.applies(draft):
            continue
        applying.append(step)
        if isinstance(step, Form) and step.table and step.id in progress.answers:
            draft[step.table] = {**draft.get(step.table, {}), **progress.answers[step.id]}
        elif isinstance(step, Series):
            series = progress.series[step.id]
            draft = with_runs(draft, step, series.plan, series.runs)
        elif isinstance(step, Comparison):
            draft["runs"] = list(progress.series[step.id].runs)
    return draft, applying


def with_runs(draft: dict[str, Any], step: Series, plan: Plan, runs: Sequence[Any]) -> dict[str, Any]:
    series = {"plan": plan_rows(plan), "runs": list(runs)}
    return draft | ({step.table: draft.get(step.table, {}) | series} if step.table else series)


def plan_rows(plan: Plan) -> list[dict[str, float]]:
    return [{"point": point, "flow": plan[point]} for point in sorted(plan, key=plan.__getitem__)]


def plan_of(rows: Sequence[Mapping[str, Any]]) -> Plan:
    plan = {row["point"]: row["flow"] for row in rows}
    if len(plan) < len(rows):
        raise InputError(_("Two points have the same number"))
    return plan


def check_link(values: dict[str, Any]) -> None:
    if "profile" in values:
        from fieldtool.devices.instruments import profile_for  # pymodbus would delay the first paint.

        profile_for(LinkSettings.model_validate(values))


def _link_form(step: Connection) -> Form:
    # A signal source's links are kept apart from the flow computer's.
    kind = LINK_FORM.kept_as if step.id == "connection" else step.id
    return replace(
        LINK_FORM, id=step.id, title=step.title, help=step.help, applies=step.applies, kept_as=kind
    )
