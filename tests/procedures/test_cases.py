"""Reference jobs, whose expected results come from a separate implementation."""

import json

import pytest

from fieldtool.importing.jobs import load_job
from tests.support.cases import assert_agrees, expected_of
from tests.support.commands import CASES, OUTSIDE, fieldtool


@pytest.mark.parametrize("path", sorted(CASES.glob("*.job.json")), ids=lambda path: path.name)
def test_reference_case(path):
    procedure, job = load_job(path)
    assert_agrees(expected_of(path), procedure.calculate(job).plain())


@pytest.mark.skipif(not OUTSIDE.is_dir(), reason="the field data is not ours to keep in the repository")
def test_real_turbine_readings():
    path = OUTSIDE / "turbine-field.job.json"
    assert_agrees(expected_of(path), json.loads(fieldtool("calc", path, "--json").stdout))
