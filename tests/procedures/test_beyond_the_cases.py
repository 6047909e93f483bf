"""The parts that the reference cases leave out. Each expected value is worked out in its comment."""

import pytest

from fieldtool import procedures
from fieldtool.errors import InputError
from tests.support.cases import job_of
from tests.support.proving import calculated


def on_rig(meter_masses=(1.001, 0.9975, 1.0, 1.002, 1.0025, 0.999), **rig):
    """One tonne a weighing, at 20, 50 and 100 t/h."""
    runs = [
        {"point": index // 2 + 1, "time_s": (180, 72, 36)[index // 2], "meter_mass_t": mass, "rig_mass_t": 1}
        for index, mass in enumerate(meter_masses)
    ]
    meter = {"route": "rig", "zero_stability_t_h": 0.01, "flow_min_t_h": 20, "flow_max_t_h": 100}
    return {
        "procedure": "micro-motion",
        "liquid": {"product": "crude"},
        "meter": meter,
        "rig": {"runs": runs} | rig,
    }


def codes(result):
    return [(finding.code, finding.point) for finding in result.findings if finding.effect != "note"]


def test_each_weighing_is_judged_by_formula_44_and_may_equal_its_limit():
    result = calculated(on_rig())
    assert [run.error_pct for run in result.runs] == pytest.approx([0.1, -0.25, 0, 0.2, 0.25, -0.1])
    assert result.verdict == "fit"
    assert codes(calculated(on_rig((1, 1, 1, 0.9974, 1, 1)))) == [("over_limit", 2)]


def test_a_weighing_needs_a_twin_and_its_flow_within_3_per_cent():
    assert codes(calculated(on_rig((1, 1, 1, 1, 1)))) == [("few_runs", 3)]
    job = on_rig()
    job["rig"]["runs"][0]["time_s"] = 174  # 20.69 t/h, 3.4 % over Q_min.
    assert codes(calculated(job)) == [("unsteady_flow", 1)]


@pytest.mark.parametrize(
    ("current", "frequency", "verdict"), [(20.008, 5000, "fit"), (20.009, 5000, "unfit"), (20, 5001, "unfit")]
)
def test_the_outputs_are_checked(current, frequency, verdict):
    currents = [{"set_ma": a, "read_ma": b} for a, b in ((4, 3.995), (12, 12), (20, current))]
    frequencies = [{"set_hz": a, "read_hz": b} for a, b in ((100, 100), (1000, 1000), (5000, frequency))]
    assert (
        calculated(on_rig(current_limit_ma=0.008, currents=currents, frequencies=frequencies)).verdict
        == verdict
    )


def mixed():
    """At base conditions, 0.1 m³ of 800 kg/m³ is 0.08 t; 30 000 pulses at 12 000 a m³ are 2 t."""
    job = job_of("micro-motion-transfer")
    density = {"density_kg_m3": 800, "densitometer_temperature_c": 20, "densitometer_pressure_mpa": 0}
    prover = density | {"prover_temperature_c": 20, "prover_pressure_mpa": 0, "rod_temperature_c": 20}
    calibration = prover | {"pulses": 1200, "meter_temperature_c": 20, "meter_pressure_mpa": 0}
    transfer = density | {"transfer_pulses": 30_000, "transfer_temperature_c": 20, "transfer_pressure_mpa": 0}
    job["meter"] = {"factor": "kf", "curve": "constant", "zero_stability_t_h": 0.012}
    job["prover"]["volume_m3"] = 0.1
    job["densitometer"]["adjacent"] = True
    job["computer"]["transfer_error_pct"] = 0.04
    job["transfer_meter"] |= {
        "on_prover": True,
        "runs": [calibration | {"point": 2, "time_s": 2.4}, calibration | {"point": 3, "time_s": 1.6}] * 7,
    }
    job["runs"] = [
        prover | {"point": 1, "time_s": 4.8, "pulses": 5760},
        transfer | {"point": 2, "time_s": 60, "pulses": 144_072},
        transfer | {"point": 3, "time_s": 40, "pulses": 144_144},
    ] * 5
    return job


def test_mixed_routes_are_judged_by_the_transfer_meters_terms():
    result = calculated(mixed())
    assert [point.flow for point in result.points] == pytest.approx([60, 120, 180])
    assert [point.factor for point in result.points] == pytest.approx([72_000, 72_036, 72_072])
    # δ_ПР = 1.1·√(0.03² + 0.008² + 0.025²).
    assert result.transfer_error_pct == pytest.approx(0.0438485, abs=1e-7)
    # 1.1·√(δ_ПР² + 0.04² + (0.3/800·100)² + (36/72036·100)² + (0.012/60·100)²) = 1.1·√0.00782644.
    assert result.ranges[0].error_pct == pytest.approx(0.097314, abs=1e-6)


def test_the_transfer_meter_serves_only_near_the_flow_of_its_calibration():
    job = mixed()
    job["runs"][1] = job["runs"][1] | {"time_s": 58}  # 3.4 % faster.
    assert codes(calculated(job)) == [("transfer_flow", 2)]
    job["runs"][1] |= {"point": 1}
    with pytest.raises(InputError, match=r"runs\.2\.point: the transfer meter has no runs"):
        calculated(job)


def test_mf_held_in_the_flow_computer_leaves_out_the_installed_one():
    job = mixed()
    job["meter"] |= {"factor": "mf", "k_factor": 72_000, "installed_mf": 1.002}
    assert calculated(job).points[0].factor == pytest.approx(1.002)
    job["meter"]["mf_in_computer"] = True
    assert calculated(job).points[0].factor == pytest.approx(1)


def review_of(values):
    procedure, job = procedures.read_job(values)
    return {
        block.caption: block.rows
        for block in procedure.review(job, procedure.calculate(job))
        if hasattr(block, "rows")
    }


def test_the_factor_to_enter_has_the_protocols_digits_and_no_false_zero():
    job = mixed()
    job["runs"] = [run | {"pulses": run["pulses"] * 3} for run in job["runs"]]
    assert review_of(job)["Enter in the flow computer"][0][1] == "216108"  # 3·72 036.
    assert review_of(job_of("mp-0933-mf"))["Enter in the transmitter"][0][1] == "0.99946"  # 0.9994570771.


def test_the_subranges_to_enter_meet_without_overlap():
    job = job_of("mi-3380-uneven-points")
    job["meter"]["curve"] = "subranges"
    first, second, *_more = (row[0].split("–") for row in review_of(job)["Enter in the flow computer"])
    assert first[1] == second[0]


def test_a_net_mass_that_no_meter_could_mend_asks_for_a_better_method_for_water():
    procedure, job = procedures.read_job(job_of("mp-0933-net-unfit"))
    texts = " ".join(getattr(block, "text", "") for block in procedure.review(job, procedure.calculate(job)))
    # √(((0.35/1.1)² − 0.112²)·0.998² − 0.0009² − 0.0066²) = 0.297.
    assert "no meter could" in texts and "ΔW under 0.297" in texts
    assert "limit of 0.000" not in texts


def test_whole_pulses_of_the_transfer_meter_are_questioned():
    job = mixed()
    job["runs"] = [
        run | {"transfer_pulses": 3000, "pulses": 14_400, "time_s": run["time_s"] / 10}
        if run["point"] > 1
        else run
        for run in job["runs"]
    ]
    assert "whole_pulses" in [finding.code for finding in calculated(job).findings]
    assert "whole_pulses" not in [finding.code for finding in calculated(mixed()).findings]


def test_net_mass_with_water_from_the_analyser():
    quality = {name: value for name, value in job_of("mp-0933-mf")["quality"].items() if "water" not in name}
    quality |= {"density_kg_m3": 800, "salts_mg_dm3": 80, "solids_pct": 0.02, "water_source": "analyser"}
    quality |= {
        "water_volume_pct": 0.4,
        "analyser_error_pct": 0.05,
        "water_density_kg_m3": 1000,
        "analyser_density_kg_m3": 800,
    }
    # W = 0.5 + 0.01 + 0.02; ΔW = 0.0625, 0.1·√63/800 and √0.00004375; δM_Б = 0.1479922 from the case.
    # 1.1·√(0.02190168 + 0.003950984/0.9947²) = 0.177011.
    assert calculated(job_of("mp-0933-kf") | {"quality": quality}).net_error_pct == pytest.approx(
        0.177011, abs=1e-6
    )


def test_the_new_calibration_factor_and_a_transmitter_without_drift():
    job = job_of("mp-0933-mf")
    del job["meter"]["installed_mf"], job["meter"]["k_factor"]
    job["meter"] |= {"factor": "flow_cal", "installed_flow_cal": 700, "transmitter_model": "2700"}
    job["meter"] |= {"output_frequency_hz": 10_000, "output_flow_t_h": 500}  # 72 000 by (2).
    result = calculated(job)
    assert result.flow_cal == pytest.approx(
        700 * 0.9994570771 / 0.9999
    )  # The case's MF, less the installed one.
    assert result.ranges[0].zero_pct == 0
