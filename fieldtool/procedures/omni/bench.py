"""The two benches: the trial of 8.2, and the checks of 8.3."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from fieldtool.language import _
from fieldtool.procedures.omni import forms
from fieldtool.procedures.omni.channels import Taken
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.plan import planned
from fieldtool.procedures.omni.result import QUANTITIES, Check, OmniResult
from fieldtool.procedures.steps.bench import Discarded, Mark, Measurement, Task

ROW_TABLES = ("totals", "provings", "comparisons")
INPUT_TABLES = ("analog", "densitometers")


class Checks:
    stop_clause = "2.3"

    def described(self, draft: Mapping[str, Any]) -> dict[str, Any]:
        return forms.described(draft)

    def tasks(self, job: OmniJob) -> Sequence[Task]:
        return [each.task for each in planned(job)]

    def recorded(
        self, job: OmniJob, measured: Mapping[str, Measurement], discarded: Sequence[Discarded]
    ) -> dict[str, Any]:
        tables: dict[str, Any] = {name: [] for name in ROW_TABLES}
        tables |= {name: [each.plain() for each in getattr(job, name)] for name in INPUT_TABLES}
        for task, table, row, owner in planned(job):
            if made := measured.get(task.id):
                rows = tables[table][owner - 1]["readings"] if owner else tables[table]
                rows.append(row(made.values) | {"task": task.id, "source": made.source})
        return tables | {"repeats": [each._asdict() for each in discarded]}

    def marks(self, job: OmniJob, result: OmniResult) -> Mapping[str, Sequence[Mark]]:
        return {str(row.task): _marks(result.all_by_path.get(path, ())) for path, row in measurements(job)}

    def objection(self, result: OmniResult) -> str | None:
        return next((str(finding) for finding in result.findings if finding.effect == "unfit"), None)


class Trial(Checks):
    """A few of the same signals, of each kind, only to see them get through. Nothing is typed or judged."""

    def tasks(self, job: OmniJob) -> Sequence[Task]:
        chosen: list[Task] = []
        groups: dict[tuple[str, str], list[Task]] = {}
        for each in planned(job):
            kind = each.task.signals[0].kind if each.table == "analog" else ""
            groups.setdefault((each.table, kind), []).append(each.task)
        for (table, _kind), tasks in groups.items():
            alike = [task for task in tasks if task.wiring == tasks[0].wiring]
            chosen += [alike[0], alike[-1]] if table in INPUT_TABLES else [alike[0]]
        return [
            replace(
                task,
                inputs=tuple(each._replace(by_link_only=True) for each in task.inputs),
                results=tuple(each._replace(by_link_only=True) for each in task.results),
            )
            for task in chosen
        ]

    def recorded(
        self, job: OmniJob, measured: Mapping[str, Measurement], discarded: Sequence[Discarded]
    ) -> dict[str, Any]:
        return {}

    def marks(self, job: OmniJob, result: OmniResult) -> Mapping[str, Sequence[Mark]]:
        return {}

    def objection(self, result: OmniResult) -> str | None:
        return None


def _marks(checks: Sequence[Check]) -> list[Mark]:
    """The worst for each quantity."""
    marks = []
    for name, alike in groupby(checks, lambda check: check.quantity):
        check = max(alike, key=lambda each: abs(each.error_pct))
        label = _(QUANTITIES[name])
        label = _("{quantity} (run {run})", quantity=label, run=check.run) if check.run else label
        marks.append(Mark(label, check.section, check.error_pct, check.limit_pct, check.passed))
    return marks


def measurements(job: OmniJob) -> Iterator[tuple[str, Taken]]:
    """Each with the path by which its checks name it."""
    for table in INPUT_TABLES:
        for number, owner in enumerate(getattr(job, table), 1):
            yield from ((f"{table}.{number}.{index}", row) for index, row in enumerate(owner.readings, 1))
    for table in ROW_TABLES:
        yield from ((f"{table}.{number}", row) for number, row in enumerate(getattr(job, table), 1))
