"""The guide through МП 0933 and Micro Motion, and the remedies that it works out."""

import pytest

from fieldtool import procedures
from fieldtool.errors import InputError
from fieldtool.procedures.mi_1974.study import study as turbine_study
from fieldtool.procedures.micro_motion.review import study
from fieldtool.procedures.proving.outlook import shares
from tests.support.cases import job_of
from tests.support.proving import COMPACT_T, ON_RIG, SYSTEM_T, answers_of, brought_to, run_at, table_of

DIRECT = {"route": "prover", "working_density_kg_m3": None, "factor": "kf"}


def series_of(store, procedure_id, until="series", **changes):
    guide = brought_to(store, procedure_id, until, **changes)
    return guide, guide.series(guide.current())


def sloping(flow):
    """Θ_A is 0.26 % over the sample's range."""
    return 72_000 * (1 + (flow - 130) / 70 * 0.0026)


def follow_runs(series, factor_at, offsets):
    """Makes the runs that are asked for, against the compact prover. Offsets are in % and repeat."""
    while (view := series.view()).advice.action == "run":
        point = view.advice.point
        offset, flow = offsets[len(view.counted(point)) % len(offsets)], view.plan[point]
        series.record_typed(
            point, run_at(COMPACT_T, flow, factor_at(flow) * (1 + offset / 100), rod_temperature_c=20)
        )
    return view.advice


def test_no_run_counts_until_the_flow_is_within_2_per_cent(empty_store):
    _guide, series = series_of(empty_store, "mp-0933")
    series.record_typed(1, run_at(SYSTEM_T, 46.05, 72_000))  # |45 − 46.05|/46.05 = 2.3 %.
    assert "adjust the flow" in series.view().advice.text
    series.record_typed(1, run_at(SYSTEM_T, 45.8, 72_000))  # 1.7 %.
    assert not series.view().runs
    series.record_typed(1, run_at(SYSTEM_T, 45.8, 72_000))
    assert series.view().counted(1) == [0]


def test_excess_scatter_repeats_the_whole_series_with_its_flow_checks(empty_store):
    _guide, series = series_of(empty_store, "mp-0933")
    runs = [
        run_at(SYSTEM_T, flow, 72_000 + offset, point=point)
        for point, flow in enumerate((45, 55, 65), 1)
        for offset in (-40, 40, 0, -40, 40)
    ]
    series.record_table(table_of(runs))
    assert series.view().advice.action == "repeat"
    series.follow_advice()
    assert all(run.excluded for run in series.view().result.runs)
    assert series.awaits_flow_check(2)
    with pytest.raises(InputError, match="run 1 is already in the series"):
        series.record_table(table_of(runs))


def test_table_2_is_the_systems_own(empty_store):
    with pytest.raises(InputError, match=r"4\.2: “Density” is 850, outside the system's 865 to 895"):
        brought_to(empty_store, "mp-0933", "series", passport={"density_kg_m3": 850})
    guide = brought_to(
        empty_store, "mp-0933", "series", passport={"density_kg_m3": 850}, system={"density_kg_m3": "830-860"}
    )
    assert guide.job().system.density_kg_m3 == (830, 860)


UNVERIFIED = {"instruments": [{"kind": "pressure", "type": "PT", "serial": "7", "verified": False}]}


@pytest.mark.parametrize(
    ("step", "changes", "cause"),
    [
        ("identification", {"software": {"computer_checksum": "FFFF"}}, "FFFF"),
        ("certificates", {"components": UNVERIFIED}, "PT № 7"),
    ],
)
def test_a_failed_operation_cannot_be_confirmed_and_stops_the_verification(empty_store, step, changes, cause):
    guide = brought_to(empty_store, "mp-0933", step, **changes)
    checklist = guide.current()
    item = next(item for item in guide.items(checklist) if item.breach)
    with pytest.raises(InputError, match=cause):
        guide.confirm(checklist, item.id)
    guide.fail(checklist, item.id, "as shown")
    assert guide.outcome().verdict == "unfit"


def test_an_expired_component_cannot_pass_as_verified(empty_store):
    expired = answers_of("mp-0933")["components"]["instruments"][0] | {"valid_until": "2020-01-01"}
    with pytest.raises(InputError, match=r"expired on 01\.01\.2020"):
        brought_to(empty_store, "mp-0933", "series", components={"instruments": [expired]})


def test_the_route_follows_6_3_2(empty_store):
    # 30 % of the prover's 397 m³/h is 100.8 t/h, more than 15 % of the transfer meter's 400 m³/h.
    _guide, series = series_of(empty_store, "micro-motion", "calibration")
    assert series.view().plan == {2: 130, 3: 200}


def test_the_narrowed_range_passes_when_it_is_measured(empty_store):
    _guide, series = series_of(empty_store, "micro-motion", scope=DIRECT)
    advice = follow_runs(series, sloping, (0.005, -0.005, 0))
    assert advice.action == "refine" and "narrowed" in advice.text
    assert "pass with another curve: by points" in advice.text
    series.follow_advice()
    assert follow_runs(series, sloping, (0.005, -0.005, 0)).action == "done"
    assert 0.22 < series.view().result.ranges[0].error_pct <= 0.25  # Not narrowed needlessly far.


def test_a_second_failure_is_final(empty_store):
    _guide, series = series_of(empty_store, "micro-motion", scope=DIRECT)
    follow_runs(series, sloping, (0.005, -0.005, 0))
    series.follow_advice()
    advice = follow_runs(series, lambda flow: sloping(flow) * 1.004, (0.005, -0.005, 0))
    assert (advice.action, advice.reason) == ("stop", "the error is over its limit for the second time")


def test_pressure_correction_gets_the_second_attempt_with_new_runs(empty_store):
    # Θ_MP = 10·0.008·(4 − 0.6) = 0.272 %, which no narrower range would mend.
    meter = {"pressure_effect_pct_per_bar": 0.008}
    guide, series = series_of(empty_store, "micro-motion", scope=DIRECT, meter=meter)
    advice = follow_runs(series, lambda flow: 72_000, (0.005, -0.005, 0))
    assert advice.action == "refine" and "Pressure correction" in advice.text
    series.follow_advice()
    assert list(series.view().plan.values()) == [60, 130, 200]
    corrected = answers_of("micro-motion", meter={"pressure_effect_pct_per_bar": None})["meter"]
    empty_store.answer(guide, guide.steps[1], corrected)
    assert follow_runs(series, lambda flow: 72_072, (0.005, -0.005, 0)).action == "done"
    assert guide.result().ranges[0].factor == pytest.approx(72_072, rel=1e-4)


def test_as_many_more_runs_as_advised_do_pass():
    def job_with(runs):
        """Factors 0.23 % apart, each with S = 0.019 %: offsets of ±1 and 0 whose squares sum to n − 1."""
        job = job_of("mi-1974-constant")
        offsets = (
            [0, *(1, -1) * (runs // 2)]
            if runs % 2
            else [(1 - 1 / runs) ** 0.5 * sign for sign in (1, -1) * (runs // 2)]
        )
        base = job["runs"][0]
        job["runs"] = [
            base
            | {
                "point": point,
                "time_s": base["time_s"] / point,
                "pulses": base["pulses"] * (1 + rise + offset * 1.9e-4),
            }
            for point, rise in ((1, 0), (2, 0.0023))
            for offset in offsets
        ]
        procedure, read = procedures.read_job(job)
        return read, procedure.calculate(read)

    job, result = job_with(5)
    assert result.verdict == "unfit"
    estimate = turbine_study(job, result).more_runs()
    assert estimate.passed
    measured = job_with(estimate.points[0].runs)[1]
    assert measured.verdict == "fit"
    assert measured.ranges[0].error_pct == pytest.approx(estimate.worst.error_pct, abs=1e-5)


def test_the_budget_shares_out_the_whole_error():
    procedure, job = procedures.read_job(job_of("micro-motion-flow-cal"))
    parts = shares(study(job, procedure.calculate(job)).estimate())
    # From the case: (1.1·0.0533578)² and 0.0539675² over 0.0973954² + 0.0539675².
    assert (parts["approximation"], parts["random"]) == pytest.approx((27.79, 23.49), abs=0.01)
    assert sum(parts.values()) == pytest.approx(100)


def test_the_weighing_rig_from_its_outputs_to_an_outcome(empty_store):
    guide, series = series_of(empty_store, "micro-motion", "weighings", **ON_RIG)
    assert series.view().plan == {1: 60, 2: 100, 3: 200}  # Q_min, ½·Q_max, Q_max.
    while (view := series.view()).advice.action == "run":
        seconds = 3600 / view.plan[view.advice.point]
        series.record_typed(view.advice.point, {"time_s": seconds, "meter_mass_t": 1.001, "rig_mass_t": 1})
    outcome = guide.outcome()
    assert (outcome.verdict, len(outcome.result["runs"])) == ("fit", 6)
    job, result = guide.job(), guide.result()
    assert guide.procedure.particulars(job, result).interval_months == 48
    assert guide.procedure.protocol(job, result).blocks[1].rows[0] == ["4", "4.002", "0.002", "0.008"]
    assert "leaves 0.150 %" in guide.procedure.review(job, result)[1].text


def test_a_new_point_by_the_transfer_meter_is_calibrated_first(empty_store):
    guide, calibration = series_of(empty_store, "micro-motion", "calibration")
    at_meter = {"meter_temperature_c": 20, "meter_pressure_mpa": 0.6, "rod_temperature_c": 20}
    while (view := calibration.view()).advice.action == "run":
        calibration.record_typed(
            view.advice.point, run_at(COMPACT_T, view.plan[view.advice.point], 13_000, **at_meter)
        )
    series = guide.series(guide.current())
    series.replan({1: 60, 2: 130, 4: 160, 3: 200})
    assert series.view().advice.action == "mend"
    assert guide.current() is calibration.step
    calibration.follow_advice()
    assert (calibration.view().advice.action, calibration.view().advice.point) == ("run", 4)
