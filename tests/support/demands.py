"""Tests that need more than Python. `make test` skips them with a reason; under .ci/run that is a failure."""

import os

import pytest

IN_FULL = bool(os.environ.get("FIELDTOOL_TEST_IN_FULL"))


def require(available, reason):
    if not available:
        (pytest.fail if IN_FULL else pytest.skip)(reason)
