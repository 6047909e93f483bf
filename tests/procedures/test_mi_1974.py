"""The parts of МИ 1974 that the reference cases leave out. Expected values are worked out by hand."""

import math

import pytest

from fieldtool.errors import InputError
from fieldtool.procedures import read_job

OFFSETS = (0, 0.1, -0.1, 0.05, -0.05, 0, 0)
# At 20 °C and no pressure every correction of formula (5) is 1, so K = N/V0 exactly.
NEUTRAL = {
    "prover_temperature_c": 20,
    "prover_pressure_mpa": 0,
    "meter_temperature_c": 20,
    "meter_pressure_mpa": 0,
}
PROVER = {
    "kind": "pipe",
    "volume_m3": 2,
    "diameter_mm": 500,
    "wall_mm": 10,
    "elasticity_mpa": 210_000,
    "expansion_per_c": 11.2e-6,
    "systematic_pct": 0.03,
    "volume_error_pct": 0.01,
    "temperature_error_c": 0.2,
}


def runs_at(factors, count=5):
    """`factors` maps flow to K."""
    return [
        {"point": point, "time_s": 7200 / flow, "pulses": 2 * (factor + offset), **NEUTRAL}
        for point, (flow, factor) in enumerate(factors.items(), 1)
        for offset in OFFSETS[:count]
    ]


def calculated(runs, meter=(), prover=(), liquid=(), computer=(), **rest):
    procedure, job = read_job(
        {
            "procedure": "mi-1974",
            "liquid": {"product": "crude", "lab_density_kg_m3": 850, "lab_temperature_c": 15, **dict(liquid)},
            "meter": {"role": "working", "curve": "constant", "temperature_error_c": 0.2, **dict(meter)},
            "prover": PROVER | dict(prover),
            "computer": {"error_pct": 0.025, **dict(computer)},
            "runs": runs,
            **rest,
        }
    )
    return procedure.calculate(job).plain()


def codes(result):
    return {finding["code"] for finding in result["findings"]}


def systematic(approximation, prover=0.03, volume=0.01):
    alpha = 613.9723 / 850**2
    temperature = (alpha + 1.6 * alpha**2 * 5) * math.sqrt(0.08) * 100
    return 1.1 * math.sqrt(prover**2 + volume**2 + temperature**2 + 0.025**2 + approximation**2)


def test_a_polynomial_is_judged_by_subranges_with_formula_23():
    result = calculated(runs_at({100: 6000, 200: 6012, 300: 6015}), meter={"curve": "polynomial"})
    assert [each["approximation_pct"] for each in result["ranges"]] == pytest.approx(
        [600 / 12012, 150 / 12027]
    )
    assert result["ranges"][0]["error_pct"] == pytest.approx(systematic(600 / 12012))


def test_a_reserve_control_meter_must_pass_both_ways():
    runs, meter = runs_at({100: 6000, 200: 6002}, count=7), {"role": "reserve_control"}
    assert calculated(runs, meter)["verdict"] == "fit"
    assert calculated(runs_at({100: 6000, 200: 6002}), meter)["verdict"] == "incomplete"
    # Θ_Σ = 0.107 is within a working meter's 0.15 but not a control meter's 0.10.
    coarse = calculated(runs, meter, prover={"systematic_pct": 0.09})
    assert coarse["verdict"] == "unfit"
    assert [each["limit_pct"] for each in coarse["ranges"]] == [0.15, 0.10, 0.10]
    assert coarse["ranges"][1]["error_pct"] == pytest.approx(systematic(0, prover=0.09))


def test_a_round_trip_adds_both_strokes():
    halves = {"time_s": 30, "pulses": 5990.5, "reverse_time_s": 42, "reverse_pulses": 6009.5}
    run = calculated([{"point": 1, **NEUTRAL, **halves}], prover={"bidirectional": True})["runs"][0]
    assert (run["factor"], run["flow"]) == pytest.approx((6000, 100))


def test_each_detector_pair_has_its_own_volume_and_the_worse_errors_count():
    second = {"detectors": "3-4", "volume_m3": 2.5, "systematic_pct": 0.04, "volume_error_pct": 0.005}
    runs = [run | {"detectors": "1-2"} for run in runs_at({100: 6000, 200: 6000})]
    runs.append({"point": 1, "time_s": 90, "pulses": 15_000, "detectors": "3-4", **NEUTRAL})
    result = calculated(runs, prover={"detectors": "1-2", "other_sections": [second]})
    assert (result["runs"][-1]["factor"], result["runs"][-1]["flow"]) == pytest.approx((6000, 100))
    assert result["ranges"][0]["systematic_pct"] == pytest.approx(systematic(0, prover=0.04, volume=0.01))
    with pytest.raises(InputError, match=r"runs\.1\.detectors: give one of the prover's: 1-2, 3-4"):
        calculated(runs_at({100: 6000}), prover={"detectors": "1-2", "other_sections": [second]})


def test_fractions_of_a_pulse_by_appendix_g():
    whole = {"point": 1, "time_s": 10, "pulses": 4000, **NEUTRAL}
    computer = {"counts_fractions": False}
    assert "whole_pulses" in codes(calculated([whole], computer=computer))
    timed = calculated([whole | {"first_delay_us": 2000, "last_delay_us": 750}], computer=computer)
    assert timed["runs"][0]["factor"] == pytest.approx(4000.5 / 2)  # 4000·(1 + 1250/10⁷).
    assert "whole_pulses" not in codes(timed)


def on_parabola(ratios):
    """K = −40·lg²(f/ν) + 150·lg(f/ν) + 5900 with ν = 10, as flow → K."""
    factors = {ratio: -40 * math.log10(ratio) ** 2 + 150 * math.log10(ratio) + 5900 for ratio in ratios}
    return runs_at({ratio * 10 * 3600 / factor: factor for ratio, factor in factors.items()})


def test_parabolas_recover_the_curve_and_need_theta_a_for_three_points():
    runs, liquid = on_parabola((10, 15, 20, 25, 30, 35)), {"viscosity_start_cst": 10}
    meter = {"curve": "parabolas", "parabolas": [{"last_point": 4}, {}]}
    assert "only three points" in calculated(runs, meter, liquid=liquid)["findings"][0]["message"]
    meter["parabolas"][1] = {"approximation_pct": 0.02}
    first, second = calculated(runs, meter, liquid=liquid)["ranges"]
    assert [first["parabola"][name] for name in "abc"] == pytest.approx([-40, 150, 5900], rel=1e-6)
    assert first["approximation_pct"] == pytest.approx(0, abs=1e-8)
    assert second["systematic_pct"] == pytest.approx(systematic(0.02))


@pytest.mark.parametrize(
    ("code", "within_limit", "beyond", "tables"),
    [
        ("unsteady_temperature", {"temperature_change_c": 0.2}, {"temperature_change_c": -0.21}, {}),
        ("unsteady_flow", {"flow_change_pct": 2.5}, {"flow_change_pct": 2.6}, {}),
        (
            "unsteady_flow",
            {"time_s": 72 / 1.024},
            {"time_s": 72 / 1.026},
            {"plan": [{"point": 1, "flow": 100}]},
        ),
        ("low_flow", {"time_s": 72}, {"time_s": 73}, {"prover": {"leak_test_flow_m3_h": 100}}),
        ("viscosity", {"viscosity_cst": 25}, {"viscosity_cst": 25.1}, {"meter": {"viscosity_max_cst": 25}}),
        ("water", {"water_pct": 5}, {"water_pct": 5.1}, {}),
        ("passes", {"passes": 1}, {"passes": 5}, {}),
        (  # 2.06·0.05 + 0.1 = 0.203 MPa.
            "cavitation",
            {"meter_pressure_mpa": 0.203},
            {"meter_pressure_mpa": 0.202},
            {"liquid": {"vapour_pressure_mpa": 0.05}, "meter": {"pressure_drop_mpa": 0.1}},
        ),
    ],
)
def test_a_run_that_breaks_a_condition_is_flagged(code, within_limit, beyond, tables):
    run = runs_at({100: 6000})[0]
    assert code not in codes(calculated([run | within_limit], **tables))
    assert code in codes(calculated([run | beyond], **tables))


def test_points_may_be_a_fifth_of_the_upper_limit_apart():
    assert calculated(runs_at({100: 6000, 200: 6001}), {"max_flow_m3_h": 500})["verdict"] == "fit"
    assert codes(calculated(runs_at({100: 6000, 250: 6001}), {"max_flow_m3_h": 500})) == {"spacing"}
