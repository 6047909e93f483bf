"""Kills, full disks and damage."""

import os
import random
import resource
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from fieldtool.errors import FieldtoolError
from storage import Store
from sync.signing import sign
from tests.support.commands import ROOT, fieldtool
from tests.support.damage import spoil_header, spoil_pages
from tests.support.sample import PASSPHRASE, fill_point, finished, started

# Forks a recorder for each line that it is given, so that the imports are paid for once.
RECORDER = """
import os, sys
from fieldtool.folders import data_folder
from storage import Store
from tests.support.sample import started, typed_run
with Store(data_folder()) as store:
    started(store)
for line in sys.stdin:
    with Store(data_folder()) as store:
        if len(store.verifications.reopen(store.verifications.latest(1)[0].id, "").draft["runs"]) > 30:
            started(store)
    if pid := os.fork():
        os.waitpid(pid, 0)
        os.write(1, b"dead\\n")
        continue
    os.write(1, b"%d\\n" % os.getpid())
    store = Store(data_folder())
    guide = store.verifications.reopen(store.verifications.latest(1)[0].id, "Sample")
    series = guide.series(guide.steps[-1])
    for run in range(1000):
        pulses = 15336 + (int(line) * 1000 + run) / 1e6
        series.record_typed(1, typed_run(180, 6150, pulses=pulses))
        os.write(1, b"%r\\n" % pulses)
"""


def test_200_kills_at_random_moments_lose_no_reading_that_was_shown(home):
    chance, shown = random.Random(8), set()
    command = [sys.executable, "-c", RECORDER]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=ROOT
    ) as recorder:
        for kill in range(200):
            print(kill, file=recorder.stdin, flush=True)
            pid = int(recorder.stdout.readline())
            if kill % 4:  # The others die while opening the database.
                shown.add(float(recorder.stdout.readline()))
            time.sleep(chance.uniform(0, 0.015))
            os.kill(pid, signal.SIGKILL)
            shown.update(map(float, iter(recorder.stdout.readline, "dead\n")))
    with Store(home) as store:
        guides = [
            store.verifications.reopen(each.id, "") for each in store.verifications.latest()
        ]  # Checks each chain.
        assert store.database.rows("PRAGMA integrity_check") == [{"integrity_check": "ok"}]
    assert len(shown) >= 150
    assert shown <= {run["pulses"] for guide in guides for run in guide.draft["runs"]}


def test_a_full_disk_says_so_and_the_work_goes_on_once_there_is_room(empty_store):
    guide = started(empty_store)
    series = guide.series(guide.current())
    empty_store.database.rows("PRAGMA max_page_count = 1")  # SQLite's own way to stage a full disk.
    with pytest.raises(FieldtoolError, match="is full"):
        fill_point(series, 1, offsets=[0] * 50)
    shown = len(series.view().runs)
    empty_store.database.rows("PRAGMA max_page_count = 1000000")
    fill_point(series, 1, offsets=[0])
    assert len(empty_store.verifications.reopen("1", "").draft["runs"]) == shown + 1


@contextmanager
def full_at_commit(store):
    """In WAL mode a real disk fills at the commit. A limit on the size of files stages that."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    store.database.rows("PRAGMA wal_checkpoint(TRUNCATE)")
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        with pytest.raises(FieldtoolError, match="is full"):
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_signing_and_abandoning_can_be_tried_again_after_a_full_disk(store):
    guide, other = finished(store), started(store)
    with full_at_commit(store):
        sign(store, guide, PASSPHRASE)
    with full_at_commit(store):
        store.verifications.abandon(other, "wrong line")
    assert sign(store, guide, PASSPHRASE).number.endswith("-0001")
    store.verifications.abandon(other, "wrong line")
    assert [store.verifications.reopen(name, "").journal.entries[-1].kind for name in "12"] == [
        "signed",
        "abandoned",
    ]


def test_a_read_only_folder_says_so(home):
    Store(home).database.close()
    (home / "fieldtool.db").chmod(0o444)
    home.chmod(0o555)
    # Permissions do not bind root unless it gives that power up.
    humbled = (
        ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    )
    done = subprocess.run(
        [*humbled, sys.executable, "-m", "fieldtool", "list"], capture_output=True, text=True
    )
    assert done.returncode == 2 and "read-only" in done.stderr and done.stderr.count("\n") == 1


def make_newer(path):
    connection = sqlite3.connect(path)
    connection.execute("PRAGMA user_version = 99")
    connection.close()


@pytest.mark.parametrize(
    ("mishap", "complaint"),
    [(spoil_header, "is damaged"), (spoil_pages, "is damaged"), (make_newer, "newer release")],
)
def test_an_unusable_database_is_named_and_left_as_it_is(home, mishap, complaint):
    with Store(home) as store:
        started(store)
    mishap(home / "fieldtool.db")
    before = (home / "fieldtool.db").read_bytes()
    with pytest.raises(FieldtoolError, match=complaint), Store(home) as store:
        started(store)
    assert (home / "fieldtool.db").read_bytes() == before


def test_damage_is_blamed_on_the_database_by_every_command(home, tmp_path):
    with Store(home) as store:
        started(store)
        (page,) = store.database.rows("SELECT rootpage FROM sqlite_schema WHERE name = 'journal'")
    with (home / "fieldtool.db").open("r+b") as file:
        file.seek((page["rootpage"] - 1) * 4096)
        file.write(b"\xff" * 4096)
    for command in (["backup", tmp_path / "copy.db"], ["audit"]):
        done = fieldtool(*command)
        assert done.returncode == 2 and "fieldtool.db is damaged" in done.stderr


def test_an_emptied_database_is_not_taken_for_a_new_one(home):
    (home / "protocols").mkdir(parents=True)
    (home / "fieldtool.db").touch()
    assert "is damaged" in fieldtool("list").stderr
