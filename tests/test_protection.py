"""The core's checksum, and the audit of the journal."""

import base64
import hashlib
import shutil
import sqlite3
import subprocess
import sys

import pytest

from fieldtool import __version__
from storage.instruments import StoredLedger
from tests.support import in_process
from tests.support.commands import ROOT, fieldtool
from tests.support.sample import ANSWERS, fill_point, signed, started, typed_run


def test_the_checksum_can_be_reproduced_with_sha256sum():
    recipe = "find fields metrology procedures -name '*.py' | LC_ALL=C sort | xargs sha256sum | sha256sum"
    by_shell = subprocess.check_output(recipe, shell=True, cwd=ROOT / "fieldtool", text=True).split()[0]
    shown = fieldtool("about").stdout
    assert f"Core SHA-256: {by_shell}" in shown and "working copy" in shown


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The packages and their RECORD, laid out as the wheel format says, and first on the path."""
    site = tmp_path / "site"
    for package in ("fieldtool", "screens", "storage", "sync"):
        shutil.copytree(ROOT / package, site / package)
    rows = []
    for path in site.rglob("*.py"):
        digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest()).rstrip(b"=").decode()
        rows.append(f"{path.relative_to(site)},sha256={digest},{path.stat().st_size}\n")
    (site / f"fieldtool-{__version__}.dist-info").mkdir()
    (site / f"fieldtool-{__version__}.dist-info/RECORD").write_text("".join(rows))
    monkeypatch.chdir(site)
    return site


def test_an_altered_release_says_so_and_refuses_to_sign(installed, store):
    assert "The core is intact." in fieldtool("about").stdout
    bounds = installed / "fieldtool/metrology/bounds.py"
    bounds.write_text(bounds.read_text("utf-8").replace("1.1 *", "1.0 *"), "utf-8")
    assert (
        "ALTERED, and will not sign: changed since the release: metrology/bounds.py"
        in fieldtool("about").stdout
    )
    script = f"import sys; sys.path.append({str(ROOT)!r})\n" + (
        "from fieldtool.folders import data_folder; from storage import Store\n"
        "from tests.support.sample import signed; signed(Store(data_folder()))"
    )
    attempt = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert "nothing can be signed (changed since the release: metrology/bounds.py)" in attempt.stderr
    assert store.records.waiting() == []


def test_the_audit_lists_who_changed_what(store):
    guide = started(store)
    series = guide.series(guide.current())
    fill_point(series, 1)
    series.correct(1, typed_run(180, 6150, pulses=15336.0), "misread")
    series.exclude(2, "detector bounce")
    store.answer(guide, guide.steps[1], ANSWERS["meter"] | {"serial": "0009"})
    ledger = StoredLedger(store.database, "Sample")
    ledger.end_write(ledger.begin_write("COM3 #1", "check.control_line", 2, 3), "done", 3)
    done = in_process.fieldtool("audit")
    assert "Sample  COM3 #1 check.control_line 2 → 3: carried out" in done.stdout
    assert done.returncode == 0
    assert (
        "Sample  corrected [series] 1/2, pulses 15336.969 → 15336.0: misread" in done.stdout
    )  # 2.493735·6150.2
    assert "Sample  excluded [series] 1/3: detector bounce" in done.stdout
    assert "Sample  changed [meter] serial 0001 → 0009" in done.stdout


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        ("UPDATE journal SET author = 'Other' WHERE position = 5", "altered at entry 5"),
        ("DELETE FROM journal WHERE position = 5", "altered at entry 6"),
        ("DELETE FROM journal WHERE position > 30", "not the one that was signed"),
    ],
)
def test_the_audit_finds_an_edited_journal(store, edit, complaint):
    signed(store)
    with sqlite3.connect(store.database.path) as db:
        db.executescript(f"DROP TRIGGER journal_no_update; DROP TRIGGER journal_no_delete; {edit}")
    done = in_process.fieldtool("audit", "1")
    assert done.returncode == 1 and complaint in done.stdout
