"""The forms that describe the controller and the standards, and from which the plan is made."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.language import N_, _
from fieldtool.procedures.omni import configuration, forms, plan
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.steps.common import SITE, standard_form
from fieldtool.procedures.steps.kinds import Draft, Form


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


def needs_calibrator(draft: Draft) -> bool:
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
        kept_as="densitometer-constants",
        named_by=("kind", "serial"),
    )


SETUP = (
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
        applies=needs_calibrator,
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
)
