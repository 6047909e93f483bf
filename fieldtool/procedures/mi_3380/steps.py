"""The steps of МИ 3380. The manual lists no checks before the series, so they are those of МИ 1974."""

from datetime import date

from fieldtool.language import N_, _
from fieldtool.procedures.mi_3380.job import Passport, Scope, VolumeJob, VolumeProver
from fieldtool.procedures.mi_3380.series import VolumeSeries
from fieldtool.procedures.proving import checklists
from fieldtool.procedures.proving.planning import require_leak_tested, require_prover_can_pass
from fieldtool.procedures.proving.steps import TRIAL_HELP, liquid_form
from fieldtool.procedures.proving.tables import Computer, Limits, PiecewiseReading, SampledLiquid
from fieldtool.procedures.steps.common import AMBIENT, CONNECTION, SITE, standard_form
from fieldtool.procedures.steps.kinds import Checklist, Draft, Form, Item, Series, Trial


def _check_range(draft: Draft, day: date) -> None:
    meter, prover = draft["meter"], draft["prover"]
    require_leak_tested(
        meter["flow_min_m3_h"], prover.get("leak_test_flow_m3_h"), "МИ 1974, 4.7", "flow_min_m3_h"
    )
    require_prover_can_pass(meter["flow_max_m3_h"], prover.get("max_flow_m3_h"), "МИ 1974, 2.1.1")


def _inspection(job: VolumeJob) -> list[Item]:
    clause = "МИ 1974, 6.1"
    return [
        Item("complete", clause, _("The meter is complete, as its documents list")),
        Item("undamaged", clause, _("Meter and pickup have no damage that prevents their use")),
        Item("legible", clause, _("The markings are legible and agree with the documents")),
    ]


def _preparation(job: VolumeJob) -> list[Item]:
    return [
        checklists.certified("МИ 1974, 2.2"),
        checklists.vented("МИ 1974, 5.3"),
        checklists.valves_tight("МИ 1974, 5.6"),
        checklists.stable("МИ 1974, 5.7"),
        checklists.entered("МИ 1974, 5.9"),
    ]


STEPS = (
    SITE,
    Form(
        id="meter",
        title=N_("Meter"),
        help=N_("Copy these from the meter's passport. Δt is that of the line's temperature sensor."),
        model=Passport,
        table="meter",
        required=("type", "serial", "owner"),
        kept_as="volume-meter",
        named_by=("type", "serial"),
    ),
    standard_form("prover", N_("Prover"), VolumeProver, clause="МИ 1974, 2.2", kept_as="rated-prover"),
    standard_form("computer", N_("Flow computer"), Computer, clause="МИ 1974, 2.2", kept_as="plain-computer"),
    Form(
        id="scope",
        title=N_("Role, curve and range"),
        help=N_("You may come back and change the curve: the runs are kept."),
        model=Scope,
        table="meter",
        required=("flow_min_m3_h", "flow_max_m3_h"),
        check=_check_range,
    ),
    Form(
        id="limits",
        title=N_("Limits"),
        help=N_(
            "The source states none. Leave these empty for those of МИ 1974: δ 0.15 % for a working meter "
            "and 0.10 % for a control meter, and S 0.02 % at each point."
        ),
        model=Limits,
        table="limits",
    ),
    Form(
        id="reading",
        title=N_("Reading of the source"),
        help=N_("Step 20 lacks the ½ that МИ 1974 has. As printed, it gives the larger error."),
        applies=lambda draft: draft.get("meter", {}).get("curve") == "piecewise",
        model=PiecewiseReading,
        table="reading",
    ),
    liquid_form(SampledLiquid, N_("A laboratory density, if given, is used instead of the densitometer's.")),
    AMBIENT,
    Checklist(id="inspection", title=N_("Inspection"), clause="МИ 1974, 6.1", items=_inspection),
    Checklist(id="preparation", title=N_("Preparation"), clause="МИ 1974, 5", items=_preparation),
    CONNECTION,
    Trial(
        id="trial",
        title=N_("Trial run"),
        clause="МИ 1974, 6.2",
        help=TRIAL_HELP,
        items=lambda job: checklists.counting("МИ 1974, 6.2"),
    ),
    Series(
        id="series",
        title=N_("Series"),
        help=N_(
            "Make five runs at each point, or seven for a control meter. During a run, temperature may "
            "change by 0.2 °C and flow by 2.5 %. One outlier a point may be excluded."
        ),
        rules=VolumeSeries(),
    ),
)
