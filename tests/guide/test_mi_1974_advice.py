"""The decisions of 7.2.5–7.2.8 and 7.6.4–7.6.7. The sample's points are 180, 300 and 420 m³/h."""

import pytest

from fieldtool.errors import InputError
from tests.support.sample import fill_point, started, typed_run

WITH_OUTLIER = (0, 0.1, 9, -0.1, 0)
SPREAD = (0, 2, -2, 3, -3)  # S = 0.041 %, and no run stands out.


@pytest.fixture
def guide(empty_store):
    return started(empty_store)


def series_of(guide):
    return guide.series(guide.current())


def advised(series):
    advice = series.view().advice
    return advice.action, advice.clause


def test_one_outlier_is_excluded_and_replaced(guide):
    series = series_of(guide)
    fill_point(series, 1, offsets=WITH_OUTLIER)
    assert (*advised(series), series.view().advice.run) == ("exclude", "7.2.5", 3)
    series.follow_advice()
    assert "Граббса" in series.view().runs[2]["excluded"]
    assert advised(series)[0] == "run"
    fill_point(series, 1, offsets=[0.1])
    assert series.view().advice.point == 2
    with pytest.raises(InputError, match="has used its one exclusion"):
        series.exclude(0, "I like it less")


def test_a_second_outlier_ends_as_unfit(guide):
    series = series_of(guide)
    fill_point(series, 1, offsets=WITH_OUTLIER)
    series.follow_advice()
    fill_point(series, 1, offsets=[9])
    assert advised(series)[0] == "stop"
    with pytest.raises(InputError, match="Stop the verification"):
        fill_point(series, 1, offsets=[0])
    series.follow_advice()
    assert guide.outcome().verdict == "unfit"


def test_a_scattered_point_is_repeated_once(guide):
    series = series_of(guide)
    fill_point(series, 1, offsets=SPREAD)
    assert advised(series) == ("repeat", "7.2.7")
    series.follow_advice()
    assert series.view().counted(1) == []
    fill_point(series, 1, offsets=SPREAD)
    assert advised(series) == ("stop", "7.2.8")


def test_a_run_that_breaks_4_6_goes_without_spending_the_exclusion(guide):
    series = series_of(guide)
    series.record_typed(1, typed_run(180, 6150, temperature_change_c=0.3))
    assert advised(series) == ("exclude", "4.6")
    series.follow_advice()
    fill_point(series, 1, offsets=WITH_OUTLIER)
    assert advised(series) == ("exclude", "7.2.5")


def prove_all(series, factors):
    for point, factor in enumerate(factors, 1):
        fill_point(series, point, factor)


# By (23), 6110 against 6150 gives Θ_A = 0.163 %, and half that step gives δ = 0.105 %.
@pytest.mark.parametrize(("middle", "then"), [(6130, "done"), (6149, "stop")])
def test_a_failed_subrange_is_split_once(guide, middle, then):
    series = series_of(guide)
    prove_all(series, (6110, 6150, 6151))
    assert advised(series) == ("refine", "7.6.5")
    series.follow_advice()
    assert series.view().plan[4] == 240
    fill_point(series, 4, middle)
    assert advised(series)[0] == then


def test_with_no_room_for_a_point_the_subrange_is_narrowed(empty_store):
    changes = {"computer": {"max_points": 3}, "meter": {"max_flow_m3_h": 900}}
    series = series_of(started(empty_store, **changes))
    prove_all(series, (6110, 6150, 6151))
    assert advised(series) == ("refine", "7.6.6")
    series.follow_advice()
    assert sorted(series.view().plan.values()) == [180, 240, 420]
    assert series.view().counted(2) == []


def test_an_error_over_the_limit_throughout_stops(guide):
    series = series_of(guide)
    prove_all(series, (6110, 6150, 6190))
    assert advised(series) == ("stop", "7.6.4")


def test_a_preliminary_run_gives_the_flow_correction_and_does_not_count(guide):
    series = series_of(guide)
    series.record_typed(1, typed_run(180, 6150, meter_flow_m3_h=183.6), preliminary=True)
    assert series.flow_correction(1) == pytest.approx(0.98, abs=1e-4)  # (В.1): the meter reads 2 % high.
    assert series.view().runs == []


def test_the_plan_keeps_to_6_3_1_and_to_its_runs(guide):
    series = series_of(guide)
    with pytest.raises(InputError, match="20 % of Qmax"):
        series.replan({1: 180, 3: 420})
    fill_point(series, 2, offsets=[0])
    with pytest.raises(InputError, match="Point 2 has runs"):
        series.replan({1: 180, 4: 300, 3: 420})


@pytest.mark.parametrize(("flow", "excess"), [(184.5, None), (175.5, None), (189, 5), (171, -5)])
def test_a_live_flow_may_stray_by_the_2_5_per_cent_of_4_7(guide, flow, excess):
    assert guide.current().rules.flow_excess_pct(180, flow) == (excess and pytest.approx(excess))
