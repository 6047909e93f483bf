"""The forms of a quality passport. An archived period brings its site and measurements with it."""

from dataclasses import replace
from datetime import date

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.language import N_, _
from fieldtool.procedures.net_mass.calculation import calculate
from fieldtool.procedures.net_mass.job import Densities, Line, Liquid, NetMassJob, Parties, Passport, Quality
from fieldtool.procedures.steps.common import SITE
from fieldtool.procedures.steps.kinds import Draft, Form


def _is_typed(draft: Draft) -> bool:
    return "period" not in draft


def _has_passport(draft: Draft) -> bool:
    """A period may be signed with the archive's figures alone."""
    return _is_typed(draft) or "passport" in draft


def _check_line(draft: Draft, day: date) -> None:
    if not {"volume_m3", "mass_t"} & draft["line"].keys():
        raise InputError(_("Give the volume or the mass"), "volume_m3")


def _check_computes(draft: Draft, day: date) -> None:
    calculate(from_file(NetMassJob, draft))


def _check_is_complete(draft: Draft, day: date) -> None:
    result = calculate(from_file(NetMassJob, draft))
    if result.verdict == "incomplete":
        raise InputError(str(result.findings[0]))


DENSITIES = Form(
    id="densities",
    title=N_("Laboratory densities"),
    help=N_("Leave empty what the laboratory did not measure."),
    model=Densities,
    table="liquid",
    applies=lambda draft: _has_passport(draft) and not _is_typed(draft),
    check=_check_computes,
)
STEPS = (
    replace(SITE, help=N_("The place, as the papers will name it."), applies=_is_typed),
    Form(
        id="line",
        title=N_("Measurements"),
        help=N_("For a batch that is not in the archives. For one that is, start from the list of reports."),
        model=Line,
        table="line",
        applies=_is_typed,
        check=_check_line,
    ),
    replace(DENSITIES, id="liquid", model=Liquid, applies=_is_typed),
    DENSITIES,
    Form(
        id="quality",
        title=N_("Test results"),
        help=N_("Net mass needs water, salts and solids. An empty field is missing, never zero."),
        model=Quality,
        table="quality",
        applies=_has_passport,
        check=_check_is_complete,
    ),
    Form(
        id="passport",
        title=N_("Quality passport"),
        model=Passport,
        table="passport",
        required=("number", "issued_on"),
        applies=_has_passport,
    ),
    Form(
        id="parties",
        title=N_("Laboratory and parties"),
        help=N_("They go on the passport and the act, and are kept for next time."),
        model=Parties,
        table="parties",
        required=("laboratory",),
        applies=_has_passport,
        kept_as="parties",
        named_by=("laboratory", "supplier", "receiver", "analyst"),
    ),
)
