"""What the verifier confirms. Sections 4, 5, 6.1 to 6.3, and 6.4.2."""

from fieldtool.fields import fields_of
from fieldtool.language import _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.mp_0933.conditions import component_breach, software_breach
from fieldtool.procedures.mp_0933.job import SystemJob
from fieldtool.procedures.mp_0933.system import COMPONENTS, Software
from fieldtool.procedures.proving import checklists
from fieldtool.procedures.steps.kinds import Item


def preparation(job: SystemJob) -> list[Item]:
    limits = job.limits()
    losses = _(
        "The system loses no more than {working} MPa in service and {proving} MPa in proving",
        working=as_given(limits.working_loss_mpa),
        proving=as_given(limits.proving_loss_mpa),
    )
    configured = _(
        "The flow computer holds KF = {factor} pulses/t, and its channels are configured",
        factor=as_given(round(job.meter.configured_k() or 0, 3)),
    )
    return [
        Item("losses", "4.2", losses),
        Item("no_gas", "4.2", _("The liquid holds no free gas")),
        Item("range", "4.4.1", _("The owner has stated the working range in writing")),
        checklists.certified("5.2"),
        Item("closed", "5.3.2", _("The prover is in series with the meter; drains and vents are closed")),
        Item("tight", "5.3.3", _("Nothing leaks in 10 minutes at the highest working pressure")),
        checklists.valves_tight("5.3.4"),
        checklists.vented("5.3.5"),
        checklists.stable("5.3.6"),
        Item("ready", "5.3.7", _("The instruments are prepared as their manuals say")),
        Item("configured", "5.3.8", configured),
        checklists.zeroed("5.3.9"),
        checklists.entered("5.3.10"),
    ]


def inspection(job: SystemJob) -> list[Item]:
    return [
        Item("system_complete", "6.1.1.1", _("The system is complete, as its type description lists")),
        Item(
            "system_undamaged",
            "6.1.1.2",
            _("Its components are undamaged, and their markings legible and right"),
        ),
        *checklists.coriolis_inspection("6.1.2"),
    ]


def software(job: SystemJob) -> list[Item]:
    return [
        Item(
            each.name,
            "6.2.1",
            _(
                "{label} is {approved}, as in the type description",
                label=_(fields_of(Software)[each.name].spec.label),
                approved=each.approved,
            ),
            software_breach(each),
        )
        for each in job.identifiers()
    ]


def trial(job: SystemJob) -> list[Item]:
    return [
        Item("power", "6.3.1", _("The system and the standards have power")),
        Item("links", "6.3.1", _("Live values from the sensors reach the operator station")),
        Item("valves", "6.3.1", _("The valves open and close")),
        Item("reports", "6.3.1", _("The operator station prints trial reports")),
        Item("dry", "6.3.2", _("There is no trace of leaking oil")),
        Item("shown", "6.3.3.1", _("Density, temperatures and pressures are displayed")),
        *checklists.counting("6.3.3.2"),
    ]


def components(job: SystemJob) -> list[Item]:
    listed = job.components.instruments
    text = _("Every instrument of the system is in this list")
    if absent := [
        _(name) for kind, name in COMPONENTS.items() if kind not in {"other", *(each.kind for each in listed)}
    ]:
        text = _("Every instrument of the system is in this list; it has no {kinds}", kinds=", ".join(absent))
    return [
        *(
            Item(
                f"{each.kind}/{each.name()}",
                "6.4.2",
                _("{name} has a valid certificate", name=each.name()),
                component_breach(each),
            )
            for each in listed
        ),
        Item("all", "6.4.2", text),
    ]
