import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldtool.errors import InputError
from fieldtool.language import speaking
from fieldtool.metrology.bounds import total_error, within
from fieldtool.metrology.curves import fit_parabola
from fieldtool.metrology.liquid import Oil
from fieldtool.metrology.prover import flow_correction, interpolated_pulses
from fieldtool.metrology.rounding import beside_limit, fixed, significant
from fieldtool.metrology.scatter import find_outlier, grubbs_critical, student_95


def test_density_at_15_matches_the_check_figures_for_r_50_2_076():
    assert Oil.observed("crude", 836.15, 27.30, 2.45).density_15 == pytest.approx(843.50, abs=0.005)
    assert Oil.observed("crude", 850, 20, 0).density_15 == pytest.approx(853.601, abs=0.0005)


@given(st.floats(680, 990), st.floats(-20, 70), st.floats(0, 6))
def test_any_refined_product_reduces_even_at_a_boundary_between_groups(density_15, temperature, pressure):
    observed = density_15 * Oil("refined", density_15).volume_factor(temperature, pressure)
    assert Oil.observed("refined", observed, temperature, pressure).density_15 == pytest.approx(
        density_15, abs=0.3
    )


def test_a_density_outside_the_table_is_refused():
    with pytest.raises(InputError, match=r"801\.3 to 1163\.9"):
        Oil.observed("lube", 750, 20, 0)


@pytest.mark.parametrize(("freedom", "t"), [(1, 12.706), (2, 4.303), (11, 2.201), (30, 2.042), (120, 1.980)])
def test_student_off_the_documents_table_matches_the_usual_tables(freedom, t):
    assert student_95(freedom, {}) == t


@pytest.mark.parametrize(("count", "h"), [(12, 2.412), (20, 2.709), (30, 2.908)])
def test_grubbs_past_table_d1_matches_iso_5725_2(count, h):
    assert grubbs_critical(count) == pytest.approx(h, abs=0.0011)


def test_grubbs_finds_a_lone_value_but_not_one_of_a_pair():
    # One of five apart from four equal ones has U = 4/√5 = 1.789 ≥ 1.715; two have 1.095.
    assert find_outlier([10, 10, 11, 10, 10])[:2] == (2, pytest.approx(4 / 5**0.5))
    assert find_outlier([10, 10, 11, 11, 10]) is None
    assert find_outlier([10] * 5) is None


@pytest.mark.parametrize(
    ("systematic", "random", "scatter", "error"),
    [
        (0.09, 0.028, 0.01, 0.09),  # Θ/S = 9.
        (0.08, 0.028, 0.01, 0.81 * 0.108),  # Θ/S = 8, the table's last column.
        (0.035, 0.028, 0.01, 0.745 * 0.063),  # Half way between 0.73 and 0.76.
        (0.007, 0.028, 0.01, 0.028),  # Θ/S = 0.7.
        (0.05, 0, 0, 0.05),
    ],
)
def test_total_error_by_table_d3(systematic, random, scatter, error):
    assert total_error(systematic, random, scatter).error == pytest.approx(error)


def test_a_value_equal_to_its_limit_passes():
    assert within(20.3 - 20.1, 0.2)
    assert not within(0.2000001, 0.2)


def test_parabola_by_least_squares():
    # The residuals (−1, 3, −3, 1) are orthogonal to 1, x and x², so the fit is the parabola under them.
    xs = [0, 1, 2, 3]
    ys = [2 * x**2 - 3 * x + 7 + residual for x, residual in zip(xs, (-1, 3, -3, 1), strict=True)]
    assert tuple(fit_parabola(xs, ys)) == pytest.approx((2, -3, 7))


def test_appendices_v_and_g_by_hand():
    assert flow_correction(by_meter=102, by_prover=100) == pytest.approx(0.98)
    assert interpolated_pulses(1000, 700, 200, 1_000_000) == pytest.approx(1000.5)


def test_rounding_is_half_up_and_never_hides_an_excess():
    assert [fixed(2.675, 2), fixed(0.0005, 3), fixed(-0.0004, 3), fixed(None, 2)] == [
        "2.68",
        "0.001",
        "0.000",
        "—",
    ]
    assert [significant(6150.125, 6), significant(9.9999996, 6)] == ["6150.13", "10.0000"]
    assert [beside_limit(0.1504, 0.15, 3), beside_limit(0.1496, 0.15, 3)] == ["0.1504", "0.150"]
    with speaking("ru"):
        assert fixed(1.5, 2) == "1,50"
