"""The steps of МИ 3151. The manual lists no checks before the series, so they are those of МП 0933."""

from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.procedures.mi_3151.job import MassJob, Scope, WateredLiquid, ZeroReading
from fieldtool.procedures.mi_3151.series import MassSeries
from fieldtool.procedures.proving import checklists
from fieldtool.procedures.proving.coriolis import Densitometer, Passport, PipeProver
from fieldtool.procedures.proving.steps import TRIAL_HELP, coriolis_form, liquid_form
from fieldtool.procedures.proving.tables import Computer, Limits
from fieldtool.procedures.steps.common import AMBIENT, CONNECTION, SITE, standard_form
from fieldtool.procedures.steps.kinds import Checklist, Draft, Form, Item, Series, Trial


def _check_water(draft: Draft, day: date) -> None:
    liquid = WateredLiquid.model_validate(draft["liquid"])
    liquid.sampled()
    if not liquid.water_analyser and liquid.water_pct is None:
        raise InputError(_("Without an analyser, give the water content; 0 if the oil is dry"), "water_pct")


def _preparation(job: MassJob) -> list[Item]:
    return [
        checklists.certified("МП 0933, 5.2"),
        checklists.valves_tight("МП 0933, 5.3.4"),
        checklists.vented("МП 0933, 5.3.5"),
        checklists.stable("МП 0933, 5.3.6"),
        checklists.zeroed("МП 0933, 5.3.9"),
        checklists.entered("МП 0933, 5.3.10"),
    ]


STEPS = (
    SITE,
    coriolis_form(Passport, "coriolis-meter"),
    standard_form("prover", N_("Prover"), PipeProver, clause="МП 0933, 5.2", kept_as="pipe-prover"),
    standard_form(
        "densitometer", N_("Densitometer"), Densitometer, clause="МП 0933, 5.2", kept_as="rated-densitometer"
    ),
    standard_form("computer", N_("Flow computer"), Computer, clause="МП 0933, 5.2", kept_as="plain-computer"),
    Form(
        id="scope",
        title=N_("Role and range"),
        model=Scope,
        table="meter",
        required=("flow_min_t_h", "flow_max_t_h"),
    ),
    Form(
        id="limits",
        title=N_("Limits"),
        help=N_(
            "The source states none. Leave these empty for δ 0.25 % for a working meter and 0.20 % for a "
            "control meter, and S 0.03 % over the range."
        ),
        model=Limits,
        table="limits",
    ),
    Form(
        id="reading",
        title=N_("Reading of the source"),
        help=N_("Step 9 lacks the factor 2 that МП 0933 has. With it, the error is the larger."),
        model=ZeroReading,
        table="reading",
    ),
    liquid_form(
        WateredLiquid,
        N_("The laboratory density is that of the dry oil. If given, β and γ are worked out from it."),
        required=("water_analyser",),
        check=_check_water,
    ),
    AMBIENT,
    Checklist(
        id="inspection",
        title=N_("Inspection"),
        clause="МП 0933, 6.1.2",
        items=lambda job: checklists.coriolis_inspection("МП 0933, 6.1.2"),
    ),
    Checklist(id="preparation", title=N_("Preparation"), clause="МП 0933, 5", items=_preparation),
    CONNECTION,
    Trial(
        id="trial",
        title=N_("Trial run"),
        clause="МП 0933, 6.3.3",
        help=TRIAL_HELP,
        items=lambda job: checklists.counting("МП 0933, 6.3.3.2"),
    ),
    Series(
        id="series",
        title=N_("Series"),
        help=N_(
            "Make five runs at each point. During a run, temperature may change by 0.2 °C and flow by 2.5 %. "
            "The scatter is judged over all points together, so one point may exceed its limit."
        ),
        rules=MassSeries(),
    ),
)
