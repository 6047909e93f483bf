"""The steps of МИ 1974, in order."""

from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.metrology.liquid import Oil
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.mi_1974 import checklists, conditions, planning
from fieldtool.procedures.mi_1974.calculation import calculate
from fieldtool.procedures.mi_1974.job import ClosingSample, Sample, TurbineComputer, TurbineJob, TurbineProver
from fieldtool.procedures.mi_1974.meter import Meter, Parabolas, Passport, Scope
from fieldtool.procedures.mi_1974.series import TurbineSeries
from fieldtool.procedures.proving.planning import refuse
from fieldtool.procedures.steps.common import AMBIENT, CONNECTION, SITE, standard_form
from fieldtool.procedures.steps.kinds import Checklist, Draft, Form, Series, Trial


def _check_scope(draft: Draft, day: date) -> None:
    meter, prover = Meter.model_validate({**draft["meter"], "parabolas": []}), draft["prover"]
    assert meter.flow_min_m3_h and meter.flow_max_m3_h
    planning.check_flows(
        meter.flow_min_m3_h,
        meter.flow_max_m3_h,
        meter.max_flow_m3_h,
        prover.get("leak_test_flow_m3_h"),
        prover.get("max_flow_m3_h"),
    )
    room, needed = draft["computer"].get("max_points"), len(planning.suggest_flows(meter))
    if meter.curve not in ("constant", "points") and room and needed > room:
        text = _(
            "This curve needs {needed} points (6.3.1); the flow computer holds {room}",
            needed=needed,
            room=room,
        )
        raise InputError(text, "curve")


def _check_sample(draft: Draft, day: date) -> None:
    liquid = draft["liquid"]
    refuse("2.1.7", conditions.water_breach(liquid.get("water_pct")), "water_pct")
    _check_viscosity(draft, "viscosity_start_cst")
    if "lab_density_kg_m3" in liquid:
        Oil.observed(liquid["product"], liquid["lab_density_kg_m3"], liquid["lab_temperature_c"], 0)


def _check_viscosity(draft: Draft, name: str) -> None:
    meter = Passport.model_construct(**draft["meter"])
    refuse("4.3", conditions.viscosity_breach(meter, draft["liquid"].get(name)), name)


def _check_parabolas(draft: Draft, day: date) -> None:
    result = calculate(TurbineJob.model_validate(draft))
    for finding in result.findings:
        if finding.code == "subranges":
            ratios = "; ".join(
                f"{each.point}: {as_given(round(each.frequency_ratio or 0, 2))}" for each in result.points
            )
            raise InputError(
                _("{finding}. f/ν by point: {ratios}", finding=finding, ratios=ratios), "parabolas"
            )


STEPS = (
    SITE,
    Form(
        id="meter",
        title=N_("Meter"),
        help=N_("Copy these from the meter's passport. Δt is that of the line's temperature sensor."),
        model=Passport,
        table="meter",
        required=(
            "type",
            "serial",
            "owner",
            "max_flow_m3_h",
            "pressure_drop_mpa",
            "viscosity_min_cst",
            "viscosity_max_cst",
        ),
        kept_as="turbine-meter",
        named_by=("type", "serial"),
    ),
    standard_form(
        "prover",
        N_("Prover"),
        TurbineProver,
        clause="2.2",
        kept_as="prover",
        required=("leak_test_flow_m3_h",),
    ),
    standard_form(
        "computer",
        N_("Flow computer"),
        TurbineComputer,
        clause="2.2",
        kept_as="computer",
        required=("max_points", "counts_fractions"),
    ),
    Form(
        id="scope",
        title=N_("Role, curve and range"),
        clause="1.2, 7.3",
        help=N_(
            "A working meter must be within 0.15 %, with five runs a point; a control meter within 0.10 %, "
            "with seven. A reserve-control meter must be both. The curve is the form in which the flow "
            "computer holds the K-factor. You may come back and change it: the runs are kept."
        ),
        model=Scope,
        table="meter",
        required=("working_curve", "flow_min_m3_h", "flow_max_m3_h"),
        check=_check_scope,
    ),
    Form(
        id="liquid",
        title=N_("Liquid"),
        clause="4.5, 5.10, 5.11",
        help=N_(
            "Vapour pressure comes from the laboratory, for the highest temperature in the system. "
            "Give a laboratory density or viscosity only if the in-line instrument is absent or has failed: "
            "that instrument is then not read."
        ),
        model=Sample,
        table="liquid",
        required=("vapour_pressure_mpa",),
        check=_check_sample,
    ),
    AMBIENT,
    Checklist(id="conditions", title=N_("Conditions"), clause="4", items=checklists.conditions),
    Checklist(id="preparation", title=N_("Preparation"), clause="5", items=checklists.preparation),
    Checklist(id="inspection", title=N_("Inspection"), clause="6.1", items=checklists.inspection),
    CONNECTION,
    Trial(
        id="trial",
        title=N_("Trial run"),
        clause="6.2",
        help=N_("Make one run at any flow in the working range, and watch the count on the flow computer."),
        items=checklists.trial,
    ),
    Series(
        id="series",
        title=N_("Series"),
        clause="6.3",
        help=N_(
            "At each point, set the flow and make a preliminary run: it shows the true flow and corrects the "
            "live one (appendix В). Then make the runs. During a run, temperature may change by 0.2 °C (4.6) "
            "and flow by 2.5 % (4.7). The scatter S may reach 0.02 %; one outlier may be excluded (7.2.5)."
        ),
        rules=TurbineSeries(),
    ),
    Form(
        id="parabolas",
        title=N_("Subranges of the parabolas"),
        clause="7.3.4",
        help=N_("Divide the range into two to four subranges of at least three points each."),
        applies=lambda draft: draft.get("meter", {}).get("curve") == "parabolas",
        model=Parabolas,
        table="meter",
        check=_check_parabolas,
    ),
    Form(
        id="closing_sample",
        title=N_("Closing sample"),
        clause="6.3.5",
        help=N_("Without a viscometer, take a second sample now and have its viscosity measured."),
        applies=lambda draft: "viscosity_start_cst" in draft.get("liquid", {}),
        model=ClosingSample,
        table="liquid",
        required=("viscosity_end_cst",),
        check=lambda draft, day: _check_viscosity(draft, "viscosity_end_cst"),
    ),
)
