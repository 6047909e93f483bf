"""What the reference cases leave untried: missing channels, other units, bad input and the papers."""

import math

import pytest

from fieldtool import procedures
from fieldtool.errors import InputError
from fieldtool.language import speaking
from fieldtool.metrology.thermometers import pt100_resistance
from fieldtool.procedures.omni.completeness import is_approved
from fieldtool.procedures.omni.liquid import Sample
from fieldtool.procedures.papers.document import Grid
from tests.support.cases import job_of

FULL = "omni-api2007-scheme3-volume-mass"


def judged(values):
    procedure, job = procedures.read_job(values)
    return procedure.calculate(job)


def check(result, check_id):
    return next(each for each in result.checks if each.id == check_id)


def without(values, role):
    return values | {"analog": [each for each in values["analog"] if each["role"] != role]}


def test_the_document_s_own_figures():
    assert Sample.observed("crude", 0, 850, 20, 0).density_15 == pytest.approx(853.601, abs=0.002)  # C.2.1
    oil = Sample("crude", 850, 0)  # Under (A.10): 0.09 %/°C and 0.008 %/bar at 30 °C.
    assert (round(oil.temperature_influence(30), 2), round(oil.pressure_influence(30) / 10, 3)) == (
        0.09,
        0.008,
    )
    assert pt100_resistance(20.54) == pytest.approx(108, abs=0.005)  # 8.3.1.4


def test_each_check_names_its_section():
    sections = {each.id: each.section for each in judged(job_of(FULL)).checks}
    names = ("analog.1.1.signal", "analog.1.1.value", "analog.4.1.value", "densitometers.2.1.density")
    assert [sections[name] for name in names] == ["8.3.1.1", "8.3.1.4", "8.3.1.3", "8.3.2"]
    names = ("totals.1.volume", "totals.1.net_volume", "totals.1.mass", "provings.1.k", "comparisons.1.mf")
    assert [sections[name] for name in names] == ["A.1", "A.3.2", "A.4.3", "G.1.1.2", "O.1.3"]


def test_a_missing_channel_is_incomplete_but_a_failure_outranks_it():
    values = without(job_of(FULL), "prover_outlet_pressure")
    result = judged(values)
    assert result.verdict == "incomplete"
    assert [str(each) for each in result.findings] == [
        "This section needs channels that were not checked: prover outlet pressure (G.1.1.2)"
    ]
    values["totals"][0]["volume_read_m3"] *= 1.0001
    assert judged(values).verdict == "unfit"


def test_a_section_that_needs_a_prover_densitometer_is_incomplete_without_one():
    values = job_of(FULL)
    for row in values["comparisons"]:
        del row["prover_density_kg_m3"]
    assert [(each.effect, each.clause) for each in judged(values).findings] == [("incomplete", "O.1")]


@pytest.mark.parametrize(
    ("spoil", "clause"),
    [
        (lambda job: job["totals"].pop(), "8.3.3"),
        (lambda job: job["analog"][1]["readings"].pop(), "8.3.1"),
        (lambda job: job["densitometers"][0]["readings"].pop(), "8.3.2"),
        (lambda job: job.update(ambient={"temperature_c": 25.1}), "6.1"),
    ],
)
def test_too_little_is_incomplete(spoil, clause):
    values = job_of(FULL)
    spoil(values)
    assert [(each.effect, each.clause) for each in judged(values).findings] == [("incomplete", clause)]


@pytest.mark.parametrize(("unit", "per_mpa"), [("bar", 10), ("kPa", 1000), ("kgf/cm2", 1 / 0.0980665)])
def test_the_unit_of_pressure_changes_no_error(unit, per_mpa):
    values = job_of(FULL)
    values["controller"]["pressure_unit"] = unit
    for channel in values["analog"]:
        if channel["role"].endswith("pressure"):
            channel["high"] *= per_mpa
            for reading in channel["readings"]:
                reading["value_read"] *= per_mpa
    errors = [[each.error_pct for each in judged(job).checks] for job in (values, job_of(FULL))]
    assert errors[0] == pytest.approx(errors[1], abs=1e-9)


def test_table_values_may_stand_for_the_computed_influences():
    values = job_of("omni-api1980-scheme3-volume-mass")
    values["totals"][0] |= {"temperature_influence_pct_per_c": 0.09, "pressure_influence_pct_per_mpa": 0.08}
    for channel, shown in zip(values["analog"][:2], ([0.02, 20.54], [0, 3.005, 6]), strict=True):
        for reading, value in zip(channel["readings"], shown, strict=True):
            reading["value_read"] = value
    by_c_10 = math.hypot(0.09 * 0.02, 0.08 * 0.005)
    assert check(judged(values), "totals.1.standard_volume").analog_pct == pytest.approx(by_c_10)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda job: job["totals"][2].pop("meter_pressure_mpa"), "totals.3.meter_pressure_mpa: missing"),
        (lambda job: job["totals"][0].update(k_factors=[6000, 0]), "totals.1.k_factors.2: "),
        (lambda job: job["densitometers"][0]["constants"].pop("k19"), "constants: give exactly these: k0"),
        (lambda job: job["densitometers"][1]["constants"].update(t0=0), "densitometers.2.constants.t0: give"),
        (lambda job: job["analog"][0]["readings"][0].update(applied=101), "100 and 108 Ω only"),
        (lambda job: job["analog"][1].update(high=0), "analog.2.high: must be above"),
        (lambda job: job.pop("prover"), "prover: missing"),
        (lambda job: job["controller"].update(algorithm="mass"), "liquid.base_density_kg_m3: missing"),
    ],
)
def test_bad_input_names_its_key(spoil, message):
    values = job_of(FULL)
    spoil(values)
    with pytest.raises(InputError, match=message):
        judged(values)


def test_firmware_versions():
    cases = [
        ("24.75", "24.75"),
        ("24.75", "20.74; 24.xx"),
        ("24.100", "24.75+"),
        ("24.74", "24.75+"),
        ("24075", "24.75"),
    ]
    assert [is_approved(*case) for case in cases] == [True, True, True, False, False]


def test_the_protocol_has_the_forms_of_the_appendices():
    procedure, job = procedures.read_job(job_of(FULL))
    with speaking("ru"):
        blocks = procedure.protocol(job, procedure.calculate(job)).blocks
    grids = {
        " ".join(each.caption.split()[:3]).strip(" –"): each for each in blocks if isinstance(each, Grid)
    }
    assert [name for name in grids if name.startswith("Таблица")] == [
        f"Таблица {number}" for number in ("В.1", "В.2", "В.3", "Г.1", "Д.1", "Д.2")
    ]
    assert all(len(row) == len(grid.columns) for grid in grids.values() for row in grid.rows)
    # From the job: 20.517 °C shown at 108 Ω, on a range of 50 °C.
    assert grids["Таблица В.2"].rows[1][3:8] == ["20,5400", "20,5170", "-0,0460", "±0,1", "-0,0230"]
