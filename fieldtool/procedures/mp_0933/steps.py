"""The steps of МП 0933. The components (6.4.2) come before the series, which a lapse would waste."""

from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.procedures.mp_0933 import checklists, conditions
from fieldtool.procedures.mp_0933.job import Configuration, Passport, Scope
from fieldtool.procedures.mp_0933.quality import Methods, OilPassport
from fieldtool.procedures.mp_0933.series import SystemSeries
from fieldtool.procedures.mp_0933.system import Components, Software, System
from fieldtool.procedures.proving.coriolis import Densitometer, PipeProver
from fieldtool.procedures.proving.planning import refuse, require_leak_tested
from fieldtool.procedures.proving.steps import TRIAL_HELP, check_pulse_output, coriolis_form
from fieldtool.procedures.proving.tables import Computer
from fieldtool.procedures.steps.common import AMBIENT, CONNECTION, SITE, standard_form
from fieldtool.procedures.steps.kinds import Checklist, Draft, Form, Series, Trial


def _check_range(draft: Draft, day: date) -> None:
    system = System.model_validate(draft["system"])
    for name, label in (("flow_min_t_h", N_("Working range from")), ("flow_max_t_h", N_("Working range to"))):
        refuse("4.4.1", conditions.outside(label, draft["meter"][name], system.flow_t_h), name)
    fastest = draft["meter"]["flow_min_t_h"] * 1000 / system.density_kg_m3[0]  # With the lightest oil.
    require_leak_tested(fastest, draft["prover"].get("leak_test_flow_m3_h"), "6.4.1.1", "flow_min_t_h")


def _check_passport(draft: Draft, day: date) -> None:
    for name, breach in conditions.passport_breaches(
        System.model_validate(draft["system"]), draft["quality"]
    ):
        refuse("4.2", breach, name)


def _check_components(draft: Draft, day: date) -> None:
    listed = Components.model_validate(draft["components"]).instruments
    if not listed:
        raise InputError(_("List the system's instruments"), "instruments")
    for each in listed:
        if each.valid_until and each.valid_until < day:
            text = _(
                "The certificate of {name} expired on {day}. Enter its new one, or mark it as not verified",
                name=each.name(),
                day=f"{each.valid_until:%d.%m.%Y}",
            )
            raise InputError(text, "instruments")


STEPS = (
    SITE,
    Form(
        id="system",
        title=N_("Metering system"),
        clause="4.2",
        help=N_("Copy these from the system's type description. The figures offered are those of table 2."),
        model=System,
        table="system",
        required=("type", "serial", "owner", *Software.model_fields),
        kept_as="system",
        named_by=("type", "serial"),
    ),
    coriolis_form(Passport, "system-meter", required=("transmitter_model",)),
    standard_form(
        "prover",
        N_("Prover"),
        PipeProver,
        clause="5.2",
        kept_as="pipe-prover",
        required=("leak_test_flow_m3_h",),
    ),
    standard_form(
        "densitometer", N_("Densitometer"), Densitometer, clause="5.2", kept_as="rated-densitometer"
    ),
    standard_form("computer", N_("Flow computer"), Computer, clause="5.2", kept_as="plain-computer"),
    Form(
        id="configuration",
        title=N_("Pulse output"),
        clause="5.3.8",
        help=N_(
            "Give the configured K-factor, or the frequency and the flow that it stands for, or all three."
        ),
        model=Configuration,
        table="meter",
        check=check_pulse_output,
    ),
    Form(
        id="scope",
        title=N_("Curve and range"),
        clause="4.4.1, 5.3.11",
        help=N_("You may come back and change the curve: the runs are kept."),
        model=Scope,
        table="meter",
        required=("flow_min_t_h", "flow_max_t_h"),
        check=_check_range,
    ),
    Form(
        id="passport",
        title=N_("Passport of the oil's quality"),
        clause="4.3",
        help=N_("Each figure is compared with the system's own."),
        model=OilPassport,
        table="quality",
        required=tuple(OilPassport.model_fields),
        check=_check_passport,
    ),
    Form(
        id="methods",
        title=N_("Methods of analysis"),
        clause="6.4.4",
        help=N_("R and r are in ГОСТ 2477 for water, ГОСТ 21534 for salts and ГОСТ 6370 for solids."),
        model=Methods,
        table="quality",
    ),
    AMBIENT,
    Checklist(id="preparation", title=N_("Preparation"), clause="4, 5", items=checklists.preparation),
    Checklist(id="inspection", title=N_("Inspection"), clause="6.1", items=checklists.inspection),
    Form(
        id="software",
        title=N_("Software found"),
        clause="6.2.2, 6.2.3",
        help=N_("Read these from the displays. The operator station shows its own under «Версия ПО»."),
        model=Software,
        table="software",
        required=tuple(Software.model_fields),
    ),
    Checklist(
        id="identification",
        title=N_("Identification of the software"),
        clause="6.2",
        items=checklists.software,
    ),
    CONNECTION,
    Trial(id="trial", title=N_("Trial run"), clause="6.3", help=TRIAL_HELP, items=checklists.trial),
    Form(
        id="components",
        title=N_("Components"),
        clause="6.4.2",
        help=N_("List every sensor, analyser and flow computer of the system, with its certificate."),
        model=Components,
        table="components",
        check=_check_components,
    ),
    Checklist(
        id="certificates",
        title=N_("Certificates of the components"),
        clause="6.4.2",
        items=checklists.components,
    ),
    Series(
        id="series",
        title=N_("Series"),
        clause="6.4.1",
        help=N_(
            "At each point, the first run only checks the flow, to 2 % (5). Then make five runs. "
            "The scatter is judged over the whole range or subrange, so one point may exceed 0.03 %."
        ),
        rules=SystemSeries(),
    ),
)
