"""The steps of ИЦРМ-МП-197-20, in their mandatory order (2.2)."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.language import N_, _
from fieldtool.procedures.omni import checklists, configuration, forms, plan
from fieldtool.procedures.omni.bench import Checks, Trial
from fieldtool.procedures.omni.completeness import ambient_breach
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.particulars import Ambient, Standard
from fieldtool.procedures.proving.steps import AMBIENT, SITE, standard_form
from fieldtool.procedures.steps import Bench, Checklist, Connection, Draft, Form

LEAST_SOAK_H, LEAST_WARM_UP_MIN = 2, 30  # 7.1, 7.4


def _on_the_job(check: Callable[[OmniJob], object]) -> Callable[[Draft, date], None]:
    def checked(draft: Draft, day: date) -> None:
        check(from_file(OmniJob, draft))

    return checked


def _check_equipment(job: OmniJob) -> None:
    assert job.plan
    if not 1 <= len(job.plan.runs) <= 12:
        raise InputError(_("List from 1 to 12 meter runs"), "runs")
    if not job.plan.densitometers and job.controller.algorithm != "api1980":
        raise InputError(_("This algorithm needs a densitometer"), "densitometers")


def _check_inputs(job: OmniJob) -> None:
    for number, channel in enumerate(job.analog, 1):
        if job.plan and (channel.run or 0) > len(job.plan.runs):
            raise InputError(_("There is no such meter run: {name}", name=job.channel_name(number)), "rows")


def _check_ambient(draft: Draft, day: date) -> None:
    if breach := ambient_breach(Ambient.model_validate(draft["ambient"])):
        raise InputError(_("Not allowed by {clause}: {breach}", clause="6.1", breach=breach[1]), breach[0])


def _check_readiness(draft: Draft, day: date) -> None:
    readiness = draft["readiness"]
    if readiness.get("soak_h", LEAST_SOAK_H) < LEAST_SOAK_H:
        raise InputError(_("The controller must soak for at least 2 hours (7.1)"), "soak_h")
    if readiness["warm_up_min"] < LEAST_WARM_UP_MIN:
        raise InputError(_("Everything must warm up for at least 30 minutes (7.4)"), "warm_up_min")


def _needs_calibrator(draft: Draft) -> bool:
    return any(
        row["signal"] != "current" and row["verified"] for row in draft.get("inputs", {}).get("rows", [])
    )


def _densitometer(table: str, title: str, field: str, least: int = 1) -> Form:
    return Form(
        id=table,
        title=title,
        clause="7.6",
        help=N_("Copy the constants and the influence factors from its certificate."),
        applies=lambda draft: draft.get("plan", {}).get(field, field == "densitometers") >= least,
        model=forms.DENSITOMETER_FORM,
        table=table,
        required=("serial",),
        kept_as="densitometer",
        named_by=("kind", "serial"),
    )


CONTROLLER = Connection(
    id="connection",
    title=N_("Link to the controller"),
    help=N_("Whatever the profile does not map, you will be asked to key in or to read off the display."),
)
GENERATOR = Connection(
    id="generator_link",
    title=N_("УПВА-Т"),
    help=N_("Its protocol is unpublished: fill in the profile “upva-t” from its manual, or use its keypad."),
)
CALIBRATOR = Connection(
    id="calibrator_link",
    title=N_("Calibrator 9100"),
    help=N_("Reach its IEEE-488 bus through a serial or LAN adapter, with the profile “calibrator-9100”."),
    applies=_needs_calibrator,
)
SOURCES = {"generator": GENERATOR, "calibrator": CALIBRATOR}

STEPS = (
    SITE,
    Form(
        id="controller",
        title=N_("Controller"),
        help=N_("Copy these from the controller's nameplate and passport."),
        model=configuration.Nameplate,
        table="controller",
        required=("type", "serial", "owner"),
        kept_as="omni",
        named_by=("type", "serial"),
    ),
    Form(
        id="mode",
        title=N_("Scheme and algorithm"),
        clause="7.2",
        help=N_(
            "Scheme 1 needs a source for every input at once. Scheme 2 first checks each analog input, "
            "and scheme 3 each density input too. Choose the unit that the controller displays."
        ),
        model=configuration.Mode,
        table="controller",
    ),
    Form(
        id="equipment",
        title=N_("Meters and standards"),
        clause="7.7",
        help=N_("As the controller is set up. Its totals use K/MF for each run."),
        model=configuration.Equipment,
        table="plan",
        required=("meter",),
        check=_on_the_job(_check_equipment),
    ),
    Form(
        id="liquid",
        title=N_("Liquid"),
        clause="7.7",
        model=configuration.Liquid,
        table="liquid",
        check=_on_the_job(plan.check_liquid),
    ),
    Form(
        id="inputs",
        title=N_("Analog inputs"),
        clause="7.5",
        help=N_("List every input in use, with its range as the controller holds it."),
        model=forms.Inputs,
        table="inputs",
        check=_on_the_job(_check_inputs),
    ),
    _densitometer("densitometer", N_("Densitometer"), "densitometers"),
    _densitometer("second_densitometer", N_("Second densitometer"), "densitometers", 2),
    _densitometer("prover_densitometer", N_("Densitometer at the prover"), "prover_densitometer"),
    Form(
        id="prover",
        title=N_("Prover"),
        clause="7.8",
        help=N_("As the controller's memory holds it. No real prover takes part."),
        applies=lambda draft: draft.get("plan", {}).get("proving", "none") != "none",
        model=configuration.ProverData,
        table="prover",
    ),
    standard_form(
        "generator",
        N_("Certificate of УПВА-Т"),
        configuration.Generator,
        clause="3.2",
        kept_as="upva",
        required=("current_outputs",),
    ),
    replace(
        standard_form(
            "calibrator", N_("Certificate of the calibrator"), Standard, clause="3.2", kept_as="calibrator"
        ),
        applies=_needs_calibrator,
    ),
    standard_form(
        "hygrometer", N_("Certificate of the climate meter"), Standard, clause="3.2", kept_as="hygrometer"
    ),
    Form(
        id="ranges",
        title=N_("Working ranges"),
        clause="8.3.3",
        help=N_(
            "Their ends make the two series of table 4. "
            "A primary verification takes its densities from appendix А."
        ),
        model=configuration.Ranges,
        table="plan",
        required=("temperature_min_c", "temperature_max_c", "pressure_min", "pressure_max", "flow_m3_h"),
        check=_on_the_job(plan.check_series),
    ),
    Form(
        id="scope",
        title=N_("What to verify"),
        clause="1.2",
        help=N_("Whatever is left out, here or in the lists of channels, is stated on the protocol."),
        model=configuration.Scope,
        table="plan",
        check=_on_the_job(plan.planned),
    ),
    replace(AMBIENT, clause="6.1", check=_check_ambient),
    Form(
        id="readiness",
        title=N_("Soak and warm-up"),
        clause="7.1, 7.4",
        help=N_(
            "A controller from another climate soaks for 2 hours. It and the sources warm up for 30 minutes."
        ),
        model=configuration.Readiness,
        table="readiness",
        check=_check_readiness,
    ),
    Checklist(id="preparation", title=N_("Preparation"), clause="7", items=checklists.preparation),
    Checklist(id="inspection", title=N_("Inspection"), clause="8.1", items=checklists.inspection),
    CONTROLLER,
    GENERATOR,
    CALIBRATOR,
    Bench(
        id="signals",
        title=N_("Trial signals"),
        clause="8.2",
        help=N_("Watch the controller's display follow each signal. Nothing here counts towards the errors."),
        rules=Trial(),
        subject=CONTROLLER,
        sources=SOURCES,
    ),
    Form(
        id="firmware",
        title=N_("Firmware"),
        clause="8.2",
        model=configuration.Firmware,
        table="controller",
        required=("firmware", "approved_firmware"),
    ),
    Checklist(id="trial", title=N_("Trial and firmware"), clause="8.2", items=checklists.trial),
    Bench(
        id="bench",
        title=N_("Checks"),
        clause="8.3",
        help=N_(
            "Wire each channel when asked. A failed check stops the verification (2.3): repeat it if the "
            "fault was in the wiring or the typing, or else end as unfit."
        ),
        rules=Checks(),
        subject=CONTROLLER,
        sources=SOURCES,
    ),
)
