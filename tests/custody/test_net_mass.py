"""Off the reference cases, which tests/procedures/test_cases.py runs."""

import pytest

from fieldtool.errors import InputError
from fieldtool.procedures import read_job
from fieldtool.procedures.net_mass.tables import rounding_note
from fieldtool.procedures.net_mass.words import tonnes_in_words
from tests.support.cases import job_of


def result_of(name="net-mass-volume-analyser", **changes):
    job = job_of(name)
    procedure, job = read_job(job | {table: job[table] | changes[table] for table in changes})
    return procedure.calculate(job)


@pytest.mark.parametrize(
    ("table", "key", "label", "has_gross"),
    [
        ("quality", "solids_pct", "Solids by mass", True),
        ("quality", "salts_mass_pct", "Chloride salts", True),
        ("line", "water_pct", "Water by mass", True),
        ("liquid", "water_density_kg_m3", "Density of the water at 20 °C", True),
        ("line", "density_kg_m3", "Laboratory density", False),
        ("line", "meter_pressure_mpa", "Meter pressure", False),
        ("line", "volume_m3", "Volume or gross mass", False),
    ],
)
def test_what_rests_on_a_missing_value_is_missing(table, key, label, has_gross):
    result = result_of(**{table: {key: None}})
    assert (result.verdict, result.net_t, result.ballast_t) == ("incomplete", None, None)
    assert (result.gross_t is not None) == has_gross
    assert result.findings[0].message.endswith(f"missing: {label}")


@pytest.mark.parametrize(
    ("quality", "named"),
    [
        ({"solids_pct": None}, "Solids by mass"),
        ({"salts_mass_pct": None, "salts_mg_dm3": 40}, "Laboratory density"),
    ],
)
def test_a_density_is_asked_for_only_where_the_net_mass_needs_it(quality, named):
    by_mass = {"volume_m3": None, "mass_t": 100, "density_kg_m3": None}
    result = result_of(line=by_mass, quality={"water_mass_pct": 0.1} | quality)
    assert result.findings[0].message.endswith(f"missing: {named}")


def test_sampling_cannot_end_before_it_begins():
    passport = {"sampled_from": "02.03.2027 00:00", "sampled_to": "01.03.2027 08:00"}
    with pytest.raises(InputError, match="sampled_to: cannot be before"):
        read_job(job_of("net-mass-volume-analyser") | {"passport": passport})


def test_a_zero_is_a_value():
    result = result_of(line={"water_pct": 0}, quality={"solids_pct": 0, "salts_mass_pct": 0})
    assert result.net_t == result.gross_t == pytest.approx(2144.919113)  # The reference case's gross.
    assert result_of(line={"volume_m3": 0, "density_kg_m3": None}).gross_t == 0


def test_a_mass_meter_needs_no_line_conditions():
    bare = {"meter_temperature_c": None, "meter_pressure_mpa": None}
    assert result_of("net-mass-mass-laboratory", line=bare).net_t == pytest.approx(3809.500501)
    lacking = result_of("net-mass-mass-laboratory", line=bare, quality={"solids_pct": None})
    assert lacking.findings[0].message.endswith("missing: Solids by mass")


def test_the_laboratorys_water_replaces_the_analysers():
    result = result_of(quality={"water_mass_pct": 1})
    assert result.ballast_pct == pytest.approx(1 + 0.0024 + 0.0117)


def test_salts_by_concentration():
    # 0.1 × 85 mg/dm³ / 850 kg/m³ at 20 °C.
    sample = {"lab_density_kg_m3": 850, "lab_temperature_c": 20}
    salts = {"salts_mass_pct": None, "salts_mg_dm3": 85}
    result = result_of("net-mass-laboratory-density", liquid=sample, quality=salts)
    assert result.salts_mass_pct == pytest.approx(0.01, rel=1e-6)


def test_a_refined_product():
    # Petrol of 740 kg/m³ at 15 °C, by hand: α15 = 1.225647e-3, so CTL at 25 °C is 0.987700.
    at_base = {"density_kg_m3": 740, "densitometer_temperature_c": 15, "densitometer_pressure_mpa": 0}
    line = {"volume_m3": 1000, "meter_temperature_c": 25, "meter_pressure_mpa": 0} | at_base
    assert result_of(liquid={"product": "refined"}, line=line).gross_t == pytest.approx(730.898, abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"line": {"mass_t": 1}}, "line.mass_t: give this or volume_m3"),
        ({"quality": {"water_mass_pct": 1, "water_volume_pct": 1}}, "not both"),
        ({"quality": {"water_mass_pct": 100}}, "more than 100 %"),
        ({"liquid": {"lab_density_kg_m3": 850}}, "lab_temperature_c: missing"),
    ],
)
def test_contradictions_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        result_of(**changes)


@pytest.mark.parametrize(
    ("mass", "words"),
    [
        (0.0125, "Ноль тонн 013 кг"),
        (999.9996, "Одна тысяча тонн 000 кг"),
        (5989.842, "Пять тысяч девятьсот восемьдесят девять тонн 842 кг"),
        (112_021, "Сто двенадцать тысяч двадцать одна тонна 000 кг"),
        (2_002_042.5, "Два миллиона две тысячи сорок две тонны 500 кг"),
    ],
)
def test_the_net_mass_in_words(mass, words):
    assert tonnes_in_words(mass) == words


# With 1 % of ballast: 100.040 - 1.000 = 99.040, but 100.050 - 1.001 is not 99.050.
@pytest.mark.parametrize(("gross", "is_noted"), [(100.04, False), (100.0504, True)])
def test_a_kilogram_lost_in_rounding_is_explained(gross, is_noted):
    quality = {"water_mass_pct": 1, "salts_mass_pct": 0, "solids_pct": 0}
    result = result_of(line={"volume_m3": None, "mass_t": gross}, quality=quality)
    assert bool(rounding_note(result)) == is_noted
