"""The steps of the Micro Motion procedure, in order. The route decides which apply."""

from dataclasses import replace
from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.micro_motion import checklists
from fieldtool.procedures.micro_motion.job import (
    CompactProver,
    Densitometer,
    Outputs,
    TransferComputer,
    TransferPassport,
)
from fieldtool.procedures.micro_motion.meter import Passport, Scope
from fieldtool.procedures.micro_motion.other_series import CalibrationSeries, WeighingSeries
from fieldtool.procedures.micro_motion.routes import least_transfer_flow, uses_transfer
from fieldtool.procedures.micro_motion.series import CoriolisSeries
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.proving.coriolis import PulseOutput
from fieldtool.procedures.proving.steps import TRIAL_HELP, check_pulse_output, coriolis_form, liquid_form
from fieldtool.procedures.proving.tables import Liquid, PiecewiseReading
from fieldtool.procedures.steps.common import AMBIENT, CONNECTION, SITE, standard_form
from fieldtool.procedures.steps.kinds import Checklist, Draft, Form, Series, Trial


def _on_rig(draft: Draft) -> bool:
    return bool(draft.get("meter", {}).get("route") == "rig")


def _by_prover(draft: Draft) -> bool:
    return not _on_rig(draft)


def _check_range(draft: Draft, day: date) -> None:
    if draft["meter"]["flow_max_t_h"] > (limit := draft["meter"]["max_flow_t_h"]):
        raise InputError(
            _("The meter's upper limit is {flow} t/h (4.1.1)", flow=as_given(limit)), "flow_max_t_h"
        )


def _check_computer(draft: Draft, day: date) -> None:
    _COMPUTER.check(draft, day)
    if draft["meter"]["route"] != "prover" and "transfer_error_pct" not in draft["computer"]:
        raise InputError(_("A route by the transfer meter needs δ_ИВКПР"), "transfer_error_pct")


def _check_route(draft: Draft, day: date) -> None:
    meter = draft["meter"]
    if meter["route"] == "transfer" and not within(
        least := least_transfer_flow(draft), meter["flow_min_t_h"]
    ):
        text = _(
            "Under {flow} t/h, 15 % of this limit, 6.3.2 asks for the prover. Go back and choose both routes",
            flow=fixed(least, 1),
        )
        raise InputError(text, "max_flow_m3_h")


_COMPUTER = standard_form(
    "computer", N_("Flow computer"), TransferComputer, clause="5.1", kept_as="transfer-computer"
)
STEPS = (
    SITE,
    coriolis_form(Passport, "micro-motion-meter", required=("max_flow_t_h",)),
    Form(
        id="scope",
        title=N_("Route, factor and range"),
        clause="4.1.1, 6.3",
        help=N_(
            "6.3.2 advises the prover under 15 % of the transfer meter's upper limit or 30 % of its own, and "
            "the transfer meter above. The range is that of the owner's written request."
        ),
        model=Scope,
        table="meter",
        required=("route", "flow_min_t_h", "flow_max_t_h"),
        check=_check_range,
    ),
    Form(
        id="reading",
        title=N_("Reading of the source"),
        help=N_("Formula (27) lacks the ½ that МИ 1974 has. As printed, it gives the larger error."),
        applies=lambda draft: draft.get("meter", {}).get("curve") == "piecewise",
        model=PiecewiseReading,
        table="reading",
    ),
    Form(
        id="configuration",
        title=N_("Pulse output"),
        clause="5.4",
        help=N_(
            "Give the configured K-factor, or the frequency and the flow that it stands for, or all three."
        ),
        applies=_by_prover,
        model=PulseOutput,
        table="meter",
        check=check_pulse_output,
    ),
    replace(
        standard_form(
            "prover",
            N_("Prover"),
            CompactProver,
            clause="5.1",
            kept_as="compact-prover",
            required=("max_flow_m3_h",),
        ),
        applies=_by_prover,
    ),
    replace(
        standard_form("densitometer", N_("Densitometer"), Densitometer, clause="5.1", kept_as="densitometer"),
        applies=_by_prover,
    ),
    replace(_COMPUTER, applies=_by_prover, check=_check_computer),
    Form(
        id="transfer_meter",
        title=N_("Transfer meter"),
        clause="2.2, 4.1.7",
        help=N_("It needs no certificate: it is calibrated in this verification."),
        applies=lambda draft: draft.get("meter", {}).get("route") in ("transfer", "advised"),
        model=TransferPassport,
        table="transfer_meter",
        required=("type", "serial", "max_flow_m3_h", "pressure_drop_mpa", "vapour_pressure_mpa"),
        check=_check_route,
        kept_as="transfer-meter",
        named_by=("type", "serial"),
    ),
    replace(standard_form("rig", N_("Weighing rig"), Standard, clause="5.1", kept_as="rig"), applies=_on_rig),
    liquid_form(Liquid),
    AMBIENT,
    Checklist(id="preparation", title=N_("Preparation"), clause="4, 5", items=checklists.preparation),
    Checklist(id="inspection", title=N_("Inspection"), clause="6.1", items=checklists.inspection),
    replace(CONNECTION, applies=_by_prover),
    Trial(
        id="trial",
        title=N_("Trial run"),
        clause="6.2",
        help=TRIAL_HELP,
        applies=_by_prover,
        items=checklists.trial,
    ),
    Series(
        id="calibration",
        title=N_("Calibration of the transfer meter"),
        clause="6.3.5.1",
        help=N_(
            "Make seven runs of the prover against the transfer meter at each point; the scatter may reach "
            "0.02 %. Here “meter” and N are the transfer meter's."
        ),
        applies=uses_transfer,
        rules=CalibrationSeries(),
        table="transfer_meter",
    ),
    Series(
        id="series",
        title=N_("Series"),
        clause="6.3.4, 6.3.5.2",
        help=N_(
            "Make five runs at each point; a run may be the mean of up to 20 passes. The scatter may reach "
            "0.05 %. If the error is over 0.25 %, one more attempt is allowed (7.16)."
        ),
        applies=_by_prover,
        rules=CoriolisSeries(),
    ),
    Form(
        id="outputs",
        title=N_("Outputs"),
        clause="6.3.6",
        help=N_("For each output in use, set at least three values in any order, and measure them."),
        applies=_on_rig,
        model=Outputs,
        table="rig",
    ),
    Checklist(
        id="rig_trial",
        title=N_("Trial and outputs"),
        clause="6.2, 6.3.6",
        applies=_on_rig,
        items=checklists.outputs,
    ),
    Series(
        id="weighings",
        title=N_("Weighings"),
        clause="6.3.6",
        help=N_("Make two weighings at each point, within 3 % of its flow. Each must be within 0.25 %."),
        applies=_on_rig,
        rules=WeighingSeries(),
        table="rig",
    ),
)
