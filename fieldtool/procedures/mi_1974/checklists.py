"""What the verifier confirms before the series. Sections 4, 5, 6.1 and 6.2."""

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.mi_1974.conditions import least_pressure
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.steps.kinds import Item


def conditions(job: TurbineJob) -> list[Item]:
    pressure = _(
        "Pressure after the meter is at least 2.06 × {vapour} + {drop} = {least} MPa",
        vapour=as_given(job.liquid.vapour_pressure_mpa),
        drop=as_given(job.meter.pressure_drop_mpa),
        least=fixed(least_pressure(job), 3),
    )
    viscosity = _(
        "Viscosity is within the meter's range, {low} to {high} cSt",
        low=as_given(job.meter.viscosity_min_cst),
        high=as_given(job.meter.viscosity_max_cst),
    )
    return [
        Item("certificates", "2.2", _("Every sensor and analyser in use has a valid certificate")),
        Item("in_place", "4.1", _("The meter is in its line, with straightener, straight pipe and filter")),
        Item("viscosity", "4.3", viscosity),
        Item("no_gas", "4.4", _("The liquid holds no free gas")),
        Item("pressure", "4.5", pressure),
        Item("regulator", "4.8", _("Flow is regulated downstream of both meter and prover")),
    ]


def preparation(job: TurbineJob) -> list[Item]:
    return [
        Item("wiring", "5.1", _("Meter, prover and instruments are connected as in figure 1")),
        Item("no_bypass", "5.2", _("Nothing leaks between meter and prover, or in the four-way valve")),
        Item("vented", "5.3", _("Prover, filter and high points are vented of gas and air")),
        Item("tight", "5.4", _("No drop appears in 5 minutes at working pressure")),
        Item("launcher", "5.5", _("The piston launcher is tight; a four-way valve, in both directions")),
        Item("valves", "5.6", _("Valves that could affect the result are tight or blanked off")),
        Item("stable", "5.7", _("Temperature changes by no more than 0.2 °C during a run")),
        Item("ready", "5.8", _("The instruments are prepared as their manuals say")),
        Item("entered", "5.9", _("The flow computer holds the same initial data as entered here")),
    ]


def inspection(job: TurbineJob) -> list[Item]:
    return [
        Item("complete", "6.1", _("The meter is complete, as its documents list")),
        Item("undamaged", "6.1", _("Meter and pickup have no damage that prevents their use")),
        Item("legible", "6.1", _("The markings are legible and agree with the documents")),
        Item("sealed", "6.1", _("The pickup's cable entry is tight")),
    ]


def trial(job: TurbineJob) -> list[Item]:
    items = [
        Item("starts", "6.2", _("Counting starts when the piston passes the first detector")),
        Item("stops", "6.2", _("Counting stops when the piston passes the second detector")),
    ]
    if job.prover.bidirectional or job.prover.other_sections:
        items.append(Item("reverse", "6.2", _("The same holds in every direction and for every pair in use")))
    return items
