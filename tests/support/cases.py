"""Compares a result with a reference case, which gives ten digits and only the keys that matter."""

import json

import pytest

from tests.support.commands import CASES


def job_of(name):
    return json.loads((CASES / f"{name}.job.json").read_text("utf-8"))


def expected_of(job_path):
    return json.loads(job_path.with_name(job_path.name.replace(".job.", ".expected.")).read_text("utf-8"))


def assert_agrees(expected, actual, path=""):
    if path == ".findings":
        for finding in expected:
            assert any(finding.items() <= each.items() for each in actual), finding
    elif path == ".checks":
        assert_agrees({each["id"]: each for each in expected}, {each["id"]: each for each in actual})
    elif isinstance(expected, dict):
        for key, value in expected.items():
            assert_agrees(value, actual.get(key), f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), path
        for number, pair in enumerate(zip(expected, actual, strict=True), 1):
            assert_agrees(*pair, f"{path}.{number}")
    elif isinstance(expected, float):
        assert actual == pytest.approx(expected, rel=1e-6, abs=2e-6 if path.endswith("_pct") else 1e-9), path
    else:
        assert actual == expected, path
