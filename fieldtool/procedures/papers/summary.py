"""A result as it is read on a terminal: the verdict, its reasons, then the procedure's own review."""

from fieldtool.language import _
from fieldtool.procedures.papers.document import Block, Paragraph
from fieldtool.procedures.procedure import AnyProcedure, Job
from fieldtool.procedures.record import Failure
from fieldtool.procedures.result import Result
from fieldtool.verdicts import VERDICT_NAMES


def summary(procedure: AnyProcedure, job: Job, result: Result, failure: Failure | None = None) -> list[Block]:
    verdict = "unfit" if failure else result.verdict
    blocks: list[Block] = []
    if verdict:
        name = _(VERDICT_NAMES[verdict])
        blocks.append(
            Paragraph(_("{verdict} by {document}", verdict=name, document=procedure.document), "strong")
        )
    if failure:
        blocks.append(
            Paragraph(_("Reason: {reason} ({clause}).", reason=failure.reason, clause=failure.clause))
        )
    # Once a step has failed, what is still missing no longer matters.
    blocks += [
        Paragraph(f"{each}.") for each in result.findings if not (failure and each.effect == "incomplete")
    ]
    return blocks + procedure.review(job, result)
