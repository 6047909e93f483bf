"""The steps of ИЦРМ-МП-197-20, in their mandatory order (2.2)."""

from dataclasses import replace
from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.procedures.omni import checklists, configuration
from fieldtool.procedures.omni.bench import Checks, Trial
from fieldtool.procedures.omni.completeness import ambient_breach
from fieldtool.procedures.omni.setup_steps import SETUP, needs_calibrator
from fieldtool.procedures.particulars import Ambient
from fieldtool.procedures.steps.common import AMBIENT
from fieldtool.procedures.steps.kinds import Bench, Checklist, Connection, Draft, Form

LEAST_SOAK_H, LEAST_WARM_UP_MIN = 2, 30  # 7.1, 7.4


def _check_ambient(draft: Draft, day: date) -> None:
    if breach := ambient_breach(Ambient.model_validate(draft["ambient"])):
        raise InputError(_("Not allowed by {clause}: {breach}", clause="6.1", breach=breach[1]), breach[0])


def _check_readiness(draft: Draft, day: date) -> None:
    readiness = draft["readiness"]
    if readiness.get("soak_h", LEAST_SOAK_H) < LEAST_SOAK_H:
        raise InputError(_("The controller must soak for at least 2 hours (7.1)"), "soak_h")
    if readiness["warm_up_min"] < LEAST_WARM_UP_MIN:
        raise InputError(_("Everything must warm up for at least 30 minutes (7.4)"), "warm_up_min")


CONTROLLER = Connection(
    id="connection",
    title=N_("Link to the controller"),
    help=N_("Whatever is not mapped and confirmed, you will be asked to key in or to read off the display."),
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
    applies=needs_calibrator,
)
SOURCES = {"generator": GENERATOR, "calibrator": CALIBRATOR}

STEPS = (
    *SETUP,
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
