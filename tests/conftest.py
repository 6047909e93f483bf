import gc

import pytest
from hypothesis import settings

from fieldtool import language
from fieldtool.procedures.particulars import Verifier
from storage import Store
from sync.identity import create_identity
from tests.support.sample import PASSPHRASE

gc.set_threshold(100_000)  # As the program itself sets it.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real data folder, or depends on the locale."""
    monkeypatch.setenv("FIELDTOOL_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("FIELDTOOL_LANG", "en")
    monkeypatch.setenv("PYTHONUTF8", "1")
    language.choose("en")
    return tmp_path / "home"


@pytest.fixture
def empty_store(home):
    with Store(home) as store:
        yield store


@pytest.fixture
def store(empty_store):
    create_identity(empty_store, Verifier(name="Sample", organisation="Sample laboratory"), PASSPHRASE)
    return empty_store


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Skips that share a reason share a line of the summary."""
    report = yield
    if report.skipped and isinstance(report.longrepr, tuple):
        report.longrepr = ("tests", None, report.longrepr[2])
    return report
