"""Backups, and what a restore must not turn back."""

import pytest

from fieldtool.devices.ledger import Override
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import FieldtoolError
from storage import Store
from storage.backup import back_up, restore
from storage.instruments import StoredLedger
from sync.identity import require_identity, rotate_key
from sync.printing import print_record
from sync.signing import sign
from tests.support.commands import fieldtool
from tests.support.damage import spoil_header, spoil_pages
from tests.support.laptop import Laptop
from tests.support.sample import PASSPHRASE, fill_point, finished, signed, started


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
    kept, (warning,) = restore(home, good)
    assert kept.read_bytes().startswith(b"\0" * 64) and "nothing was taken from it" in warning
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


def test_a_backup_to_a_stick_that_is_not_there_is_refused(store, tmp_path):
    assert "is the stick plugged in" in fieldtool("backup", f"{tmp_path}/stick/").stderr
    assert "Нет такого файла" in fieldtool("--lang=ru", "backup", tmp_path / "stick/copy.db").stderr


def test_a_restore_names_the_protocols_that_it_takes_away(store, home, tmp_path):
    copy = back_up(home, tmp_path / "copy.db")
    number = signed(store).number
    refused, forced = fieldtool("restore", copy), fieldtool("restore", copy, "--force")
    for said in (refused.stderr, forced.stdout):
        assert f"lacks: {number}." in said and "not yet at headquarters: 1." in said


def test_a_verification_that_a_restore_took_away_cannot_be_signed(store, home, tmp_path):
    copy = back_up(home, tmp_path / "copy.db")
    guide = finished(store)
    restore(home, copy, over_newer=True)
    with pytest.raises(FieldtoolError, match="open it again"):
        sign(store, guide, PASSPHRASE)


def test_a_failure_to_save_the_advice_is_told_in_the_users_language(store, home, tmp_path):
    copy, guide = back_up(home, tmp_path / "copy.db"), started(store)
    series = guide.series(guide.current())
    fill_point(series, 1, offsets=[0, 0.1, -0.1, 0, 40])
    restore(home, copy, over_newer=True)
    with pytest.raises(FieldtoolError, match="open it again"):
        series.follow_advice()
