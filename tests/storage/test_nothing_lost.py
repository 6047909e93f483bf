"""Kills, full disks, damage, and backups."""

import os
import random
import signal
import sqlite3
import subprocess
import sys
import time

import pytest

from fieldtool.devices.ledger import Override
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import FieldtoolError
from storage import Store
from storage.backup import back_up, restore
from storage.instruments import StoredLedger
from sync.identity import require_identity, rotate_key
from sync.printing import print_record
from tests.support.commands import ROOT, fieldtool
from tests.support.laptop import Laptop
from tests.support.sample import PASSPHRASE, fill_point, signed, started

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


def spoil_header(path):
    path.write_bytes(b"\0" * 64 + path.read_bytes()[64:])


def spoil_pages(path):
    content = path.read_bytes()
    path.write_bytes(content[:4096] + b"\xa5" * (len(content) - 4096))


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


def test_backup_and_restore_while_a_verification_is_open(empty_store, home, tmp_path):
    guide = started(empty_store)
    series = guide.series(guide.current())
    fill_point(series, 1, offsets=[0, 0.1])
    copy = fieldtool("backup", tmp_path).stdout.strip()
    fill_point(series, 1, offsets=[0.2])

    assert "that the backup lacks: 1." in fieldtool("restore", copy).stderr
    assert fieldtool("restore", copy, "--force").returncode == 0
    with pytest.raises(FieldtoolError, match="open it again"):
        fill_point(series, 1, offsets=[0.3])
    assert len(empty_store.verifications.reopen("1", "").draft["runs"]) == 2

    restore(home, next(home.glob("before-restore-*.db")))
    assert len(empty_store.verifications.reopen("1", "").draft["runs"]) == 3


def test_a_backup_replaces_a_damaged_database_but_a_damaged_backup_replaces_nothing(home, tmp_path):
    with Store(home) as store:
        started(store)
    good, bad = back_up(home, tmp_path / "good.db"), back_up(home, tmp_path / "bad #1?.db")
    spoil_pages(bad)
    with pytest.raises(FieldtoolError, match=r"bad #1\?\.db is damaged"):
        restore(home, bad)
    spoil_header(home / "fieldtool.db")
    assert restore(home, good).read_bytes().startswith(b"\0" * 64)
    with Store(home) as store:
        assert store.verifications.reopen("1", "").current().id == "series"


def override(point):
    return Override(LinkSettings(link="tcp", profile="simulator", host="127.0.0.1"), point, 0.0, "meaning")


def test_a_restore_leaves_the_instruments_and_the_key_as_they_now_are(store, home, tmp_path):
    ledger = StoredLedger(store.database, "Sample")
    ledger.hold(override("put back since"))
    ledger.confirm("OMNI", {"earlier": "meaning", "withdrawn": None}, "")
    copy = back_up(home, tmp_path / "copy.db")
    ledger.release(override("put back since"))
    ledger.hold(override("left on"))
    ledger.confirm("OMNI", {"later": "meaning"}, "")
    ledger.begin_write("OMNI", "left on", 0, 1)
    key = rotate_key(store, None, PASSPHRASE).key
    restore(home, copy)
    assert [each.point for each in ledger.overrides()] == ["left on"]
    assert [each["point"] for each in ledger.writes(most=9)] == ["left on"]
    assert list(ledger.confirmed("OMNI")) == ["earlier", "later"]
    assert len(store.database.rows("SELECT * FROM point_confirmations")) == 3
    assert require_identity(store).key == key


def test_a_new_laptop_takes_the_backups_key_and_overrides(store, home, tmp_path):
    StoredLedger(store.database, "Sample").hold(override("left on"))
    new = Laptop(tmp_path / "new")
    restore(new.store.folder, back_up(home, tmp_path / "copy.db"))
    assert require_identity(new.store).key == require_identity(store).key
    assert [each.point for each in StoredLedger(new.store.database, "").overrides()] == ["left on"]


def test_a_backup_that_is_later_than_the_database_keeps_its_overrides(store, home, tmp_path):
    stale = tmp_path / "stale"
    restore(stale, back_up(home, tmp_path / "early.db"))
    ledger = StoredLedger(store.database, "Sample")
    ledger.hold(override("left on"))
    ledger.begin_write("OMNI", "left on", 0, 1)
    restore(stale, back_up(home, tmp_path / "late.db"))
    with Store(stale) as restored:
        assert [each.point for each in StoredLedger(restored.database, "").overrides()] == ["left on"]


def test_no_protocol_number_is_issued_twice_after_a_restore(store, home, tmp_path):
    copy = back_up(home, tmp_path / "copy.db")
    first = signed(store)
    for _again in range(2):
        restore(home, copy, over_newer=True)
    second = signed(store)
    print_record(store, second.id)
    store.database.close()
    spoil_header(home / "fieldtool.db")
    restore(home, copy)
    with Store(home) as restored:
        numbers = [first.number, second.number, signed(restored).number]
    assert [number[-4:] for number in numbers] == ["0001", "0002", "0003"]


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


def test_a_backup_to_a_stick_that_is_not_there_is_refused(store, tmp_path):
    assert "is the stick plugged in" in fieldtool("backup", f"{tmp_path}/stick/").stderr
    assert "Нет такого файла" in fieldtool("--lang=ru", "backup", tmp_path / "stick/copy.db").stderr
