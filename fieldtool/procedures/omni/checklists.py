"""What the verifier confirms. Sections 5 and 7, 8.1 and 8.2."""

from fieldtool.language import _
from fieldtool.procedures.omni.completeness import is_approved, is_planned
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.steps.kinds import Item


def preparation(job: OmniJob) -> list[Item]:
    items = [
        Item("earthed", "5.2", _("The instruments are earthed, and were so before any other connection")),
        Item("manuals", "7.1", _("The signal sources are prepared as their manuals say")),
        Item("ranges", "7.5", _("The controller holds the ranges of the inputs as entered here")),
    ]
    if job.densitometers:
        items.append(Item("constants", "7.6", _("It holds the densitometers' constants as entered here")))
    items.append(Item("factors", "7.7", _("It holds the product, algorithm and K-factors as entered here")))
    if is_planned(job, "provings"):
        items.append(Item("prover", "7.8", _("It holds the prover's data, and takes one run for a prove")))
    if is_planned(job, "comparisons"):
        items.append(Item("master", "7.9", _("It holds the master's factors, and the quantity for a prove")))
    return items


def inspection(job: OmniJob) -> list[Item]:
    return [
        Item("complete", "8.1", _("The controller is complete, as its documents list")),
        Item("undamaged", "8.1", _("It has no damage or coating defect that mars it or hinders its use")),
        Item("legible", "8.1", _("The markings are legible and agree with the documents")),
    ]


def trial(job: OmniJob) -> list[Item]:
    version, approved = job.controller.firmware or "", job.controller.approved_firmware or ""
    firmware = _(
        "Firmware {version} is that of the type description, {approved}", version=version, approved=approved
    )
    breach = (
        ""
        if is_approved(version, approved)
        else _("The versions differ. Mend the entry, or mark this as not met")
    )
    return [
        Item("signals", "8.2", _("The display followed the signals as they changed")),
        Item("firmware", "8.2", firmware, breach),
    ]
