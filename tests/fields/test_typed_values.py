from typing import Annotated

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldtool.errors import InputError
from fieldtool.fields import Day, Number, Secret, Table, Words, from_file, from_form
from fieldtool.fields.numbers import read_number


class Example(Table):
    pressure_mpa: Annotated[float, Number("Pressure", "MPa", 0, 25)]
    name: Annotated[str | None, Words("Name")] = None
    day: Annotated[object | None, Day("Day")] = None
    secret: Annotated[str | None, Secret("Secret", 8)] = None


@pytest.mark.parametrize(
    "text", ["15363,693", "15 363,693", "15\u00a0363.693", "15,363.693", " +1,5363693e4 "]
)
def test_a_number_reads_the_same_however_it_is_typed(text):
    assert read_number(text) == 15363.693


@pytest.mark.parametrize("text", ["", "-", "1,2,3", "12 34", "nan", "inf", "1_000", "٣", "1.2.3", "5 МПа"])
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(ValueError):
        read_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_survives_a_decimal_comma(value):
    assert read_number(repr(value).replace(".", ",")) == value


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"pressure_mpa": "175"}, "Pressure: “175” is not allowed; give a number from 0 to 25 MPa"),
        ({"pressure_mpa": " "}, "Pressure: missing; give a number from 0 to 25 MPa"),
        ({"pressure_mpa": True}, "Pressure: “True” is not allowed; give a number from 0 to 25 MPa"),
        (
            {"pressure_mpa": 1, "day": "31.02.2027"},
            "Day: “31.02.2027” is not allowed; give a date such as 31.12.2027",
        ),
        ({"pressure_mpa": 1, "secret": "short"}, "Secret: give at least 8 characters"),
    ],
)
def test_an_error_names_the_field_the_value_and_what_is_allowed(typed, message):
    with pytest.raises(InputError) as refusal:
        from_form(Example, typed)
    assert str(refusal.value) == message


def test_a_misspelt_key_gets_the_nearest_known_one():
    with pytest.raises(InputError, match=r"presure_mpa: unknown key; did you mean pressure_mpa\?"):
        from_file(Example, {"presure_mpa": 1})


def test_text_cannot_carry_an_escape_sequence_even_into_its_own_error():
    with pytest.raises(InputError) as refusal:
        from_form(Example, {"pressure_mpa": 1, "name": "a\x1b[2Jb"})
    assert "\x1b" not in str(refusal.value)
