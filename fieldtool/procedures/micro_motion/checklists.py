"""What the verifier confirms. Sections 4, 5, 6.1, 6.2 and 6.3.6."""

from fieldtool.language import _
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.rig import output_breaches
from fieldtool.procedures.micro_motion.transfer import least_pressure
from fieldtool.procedures.proving import checklists
from fieldtool.procedures.steps.kinds import Item


def preparation(job: CoriolisJob) -> list[Item]:
    items = [
        Item("suited", "4.1.4", _("The air and the liquid, with its viscosity, suit the meter")),
        Item("no_gas", "4.1.6", _("The liquid holds no free gas")),
    ]
    if job.transfer_meter and (least := least_pressure(job.transfer_meter)):
        items.append(
            Item(
                "pressure",
                "4.1.7",
                _("Pressure after the transfer meter is at least {least} MPa", least=fixed(least, 3)),
            )
        )
    if not job.rig:
        items += [
            Item("regulator", "4.2", _("Flow is regulated downstream of both meter and prover")),
            checklists.entered("5.5"),
            checklists.vented("5.6"),
        ]
    return [
        *items,
        checklists.certified("5.1"),
        Item(
            "mounted", "5.2", _("The meter and the standards are mounted and prepared as their manuals say")
        ),
        Item("tight", "5.7", _("No drop appears in 5 minutes at working pressure")),
        checklists.valves_tight("5.8"),
        checklists.stable("5.9"),
        checklists.zeroed("5.10"),
    ]


def inspection(job: CoriolisJob) -> list[Item]:
    return [
        item
        for item in checklists.coriolis_inspection("6.1")
        if item.id in ("complete", "undamaged", "legible")
    ]


def trial(job: CoriolisJob) -> list[Item]:
    return [
        Item("flows", "6.2.3", _("The flow computer shows each meter's flow and frequency")),
        Item("shown", "6.2.3", _("Density, temperatures and pressures are displayed")),
        *checklists.counting("6.2.4"),
    ]


def outputs(job: CoriolisJob) -> list[Item]:
    assert job.rig
    texts = {
        "current": _("The current output is within its limit"),
        "frequency": _("The frequency output gives the values set"),
    }
    return [
        Item("flow", "6.2", _("The meter shows the flow through the rig")),
        *(Item(name, "6.3.6", texts[name], breach) for name, breach in output_breaches(job.rig).items()),
    ]
