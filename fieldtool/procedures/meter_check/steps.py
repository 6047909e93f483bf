"""The steps of a meter check, in order."""

from dataclasses import replace
from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.procedures.meter_check.job import ControlMeter, Limits, Method, WorkingMeter
from fieldtool.procedures.proving.prover import Prover
from fieldtool.procedures.proving.tables import SampledLiquid
from fieldtool.procedures.steps.common import CONNECTION, SITE, standard_form
from fieldtool.procedures.steps.kinds import Comparison, Draft, Form

CONTROL = standard_form(
    "control", N_("Control meter"), ControlMeter, clause="КМХ", kept_as="control-meter", required=("line",)
)


def _by_prover(draft: Draft) -> bool:
    return bool(draft.get("method", {}).get("against") == "prover")


def _check_control(draft: Draft, day: date) -> None:
    CONTROL.check(draft, day)
    if draft["control"]["line"] == draft["meter"]["line"]:
        raise InputError(_("The control meter must be on another line than the working meter"), "line")


STEPS = (
    replace(SITE, help=N_("The place, as the papers will name it.")),
    Form(
        id="meter",
        title=N_("Working meter"),
        help=N_(
            "Give the type and serial number as in its verifications, so that its history stays in one piece."
        ),
        model=WorkingMeter,
        table="meter",
        required=("type", "serial", "line", "k_factor"),
        kept_as="working-meter",
        named_by=("type", "serial"),
    ),
    Form(
        id="method",
        title=N_("Method and runs"),
        model=Method,
        table="method",
        required=("quantity", "runs", "duration_s"),
    ),
    Form(id="limits", title=N_("Limit"), model=Limits, table="limits"),
    replace(CONTROL, applies=lambda draft: not _by_prover(draft), check=_check_control),
    replace(
        standard_form("prover", N_("Prover"), Prover, clause="КМХ", kept_as="check-prover"),
        applies=_by_prover,
    ),
    Form(
        id="liquid",
        title=N_("Liquid"),
        help=N_(
            "Volumes are reduced to the working meter's temperature and pressure. Give a laboratory density "
            "only if the densitometer is absent or has failed: it is then not read."
        ),
        model=SampledLiquid,
        table="liquid",
        applies=lambda draft: _by_prover(draft) or draft.get("method", {}).get("quantity") == "volume",
    ),
    CONNECTION,
    Comparison(
        id="runs",
        title=N_("Runs"),
        help=N_(
            "Put the working meter in series with the standard and let the flow settle. Runs follow one "
            "another until there are enough, and each is saved as it ends. Aborting discards only the run "
            "in progress. A run can be struck out with a reason, but never deleted."
        ),
    ),
)
