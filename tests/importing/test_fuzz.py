"""Whatever is done to a file, a reader gives values or one line of InputError, and nothing else."""

import contextlib
import json
import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldtool import procedures
from fieldtool.errors import InputError
from fieldtool.fields.numbers import read_number
from fieldtool.importing.documents import parse_document
from fieldtool.importing.runs import read_runs
from fieldtool.importing.text import decode
from fieldtool.procedures.mi_1974.job import TurbineRun
from tests.importing.test_tables import ROW, RUNS, TOP, workbook
from tests.support.cases import job_of

PIECES = [
    b",",
    b";",
    b"\t",
    b'"',
    b"\n",
    b"\r",
    b"\0",
    b"\xff",
    b"e999",
    b"-",
    b"/",
    b"[",
    b"{",
    b"nan",
    b" ",
]


def damaged(content, chance):
    data = bytearray(content)
    for _change in range(chance.randint(1, 4)):
        place = chance.randrange(len(data))
        data[place : place + chance.choice([0, 1, 1, 8])] = chance.choice([b"", chance.randbytes(1), *PIECES])
    return bytes(data)


def read_job(content):
    procedure, job = procedures.read_job(parse_document(decode(content)))
    return procedure.calculate(job)


@pytest.mark.parametrize(
    ("content", "read"),
    [
        ((TOP + ROW * 2).encode(), lambda content: read_runs(content, TurbineRun)),
        ((TOP + ROW * 2).encode("utf-16"), lambda content: read_runs(content, TurbineRun)),
        (workbook([list(RUNS[0]), list(RUNS[0].values())]), lambda content: read_runs(content, TurbineRun)),
        (json.dumps(job_of("mi-1974-few-runs")).encode(), read_job),
    ],
    ids=["csv", "utf-16", "xlsx", "job"],
)
def test_damage_never_crashes_a_reader(content, read):
    chance, refusals = random.Random(1974), []
    for _attempt in range(200):
        try:
            read(damaged(content, chance))
        except InputError as error:
            refusals.append(str(error))
    assert len(refusals) > 50
    assert [text for text in refusals if not text or "\n" in text] == []


@given(st.text("0123456789 .,-e", max_size=8))
def test_what_is_read_as_a_number_keeps_its_digits(text):
    with contextlib.suppress(ValueError):
        number = read_number(text)
        digits = re.sub(r"\D", "", text.partition("e")[0]).strip("0")
        assert "e" in text or re.sub(r"\D", "", f"{number:.8f}").strip("0") == digits


@given(
    st.decimals(-(10**9), 10**9, places=4), st.sampled_from(".,"), st.sampled_from(["", " ", "\u202f", "'"])
)
def test_a_number_survives_its_spelling(number, mark, thousands):
    assert read_number(f"{number:,}".translate({ord(","): thousands, ord("."): mark})) == float(number)
