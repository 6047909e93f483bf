"""The largest error of each kind, as the terminal and the certificate show it."""

from collections.abc import Sequence

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.omni.completeness import PARTS
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import QUANTITIES, Check, OmniResult
from fieldtool.procedures.papers.document import Block, Column, Grid


def error(check: Check) -> str:
    return beside_limit(check.error_pct, check.limit_pct, 4)


def limit(check: Check) -> str:
    return f"±{as_given(check.limit_pct)}"


def review(job: OmniJob, result: OmniResult) -> list[Block]:
    groups: dict[tuple[str, str], list[Check]] = {}
    for check in result.checks:
        groups.setdefault((_subject(job, check), check.section), []).append(check)
    headings = [
        Column(_("What was checked"), prose=True),
        *map(Column, (_("Clause"), "n", _("Error, %"), _("Limit, %"), _("Outcome"))),
    ]
    rows = [[subject, section, *_worst(checks)] for (subject, section), checks in groups.items()]
    return [Grid(_("The largest errors"), headings, rows)] if rows else []


def _worst(checks: Sequence[Check]) -> list[str]:
    worst = max(checks, key=lambda check: abs(check.error_pct))
    return [str(len(checks)), error(worst), limit(worst), _("within") if worst.passed else _("OVER")]


def _subject(job: OmniJob, check: Check) -> str:
    table, number = check.id.split(".")[:2]
    if table == "densitometers":
        return job.densitometer_name(int(number))
    name = job.channel_name(int(number)) if table == "analog" else _(PARTS[table][1])
    quantity = _(QUANTITIES[check.quantity])
    return quantity if table == "totals" else f"{name}: {quantity}"
