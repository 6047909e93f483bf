"""The same exchange by USB stick."""

import gzip
from datetime import timedelta

import pytest

from fieldtool.errors import FieldtoolError, InputError
from storage.database import now
from sync import bundle, client, exchange
from sync.headquarters.office import Office
from sync.headquarters.replies import answer_bundle
from sync.headquarters.tables import envelopes, records
from tests.support.in_process import fieldtool
from tests.support.laptop import Laptop
from tests.support.sample import PASSPHRASE


@pytest.fixture
def stick(tmp_path):
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


def carry(laptop, office, stick):
    """To headquarters. Gives the reply's path."""
    name, content, _reply = answer_bundle(
        office, "test", bundle.export_bundle(laptop.store, stick).path.read_bytes()
    )
    (stick / name).write_bytes(content)
    return stick / name


def test_a_laptop_that_never_has_a_link_enrols_delivers_and_catches_up(
    laptop, server, stick, tmp_path, monkeypatch
):
    earlier = laptop.sign()
    laptop.sync()
    remote = Laptop(tmp_path / "remote")
    record = remote.sign()

    def on_remote(*arguments):
        with monkeypatch.context() as patch:
            patch.setenv("FIELDTOOL_HOME", str(remote.store.folder))
            return fieldtool("bundle", *arguments, typed=PASSPHRASE + "\n").stdout

    assert "Records in it: 1." in on_remote("export", stick, "--code", server.office.invite("Remote"))
    assert remote.state(record) == "waiting"
    assert "Taken in: 1. Refused: 0." in fieldtool("hq", "bundle", stick).stdout
    assert "Delivered: 1. In the outbox: 0." in on_remote("import", stick)
    assert client.headquarters_of(remote.store).public_key == server.office.public_key
    assert remote.receipt(record).status == "accepted"
    assert remote.store.records.history.of(server.row(earlier).instrument)[-1].id == earlier.id


def test_stick_and_link_may_cross_in_any_order(laptop, server, stick):
    laptop.sign()
    server.post_record(laptop.envelope(laptop.record(number="only at headquarters")).to_bytes())
    reply = carry(laptop, server.office, stick)
    laptop.sign()
    assert laptop.sync().delivered == 2
    for _time in range(2):
        report = bundle.import_bundle(laptop.store, reply)
        assert (report.delivered, report.lost, report.waiting) == (0, 0, 0)
    assert len(server.rows()) == 3


def test_a_wrong_code_is_named_but_holds_up_no_enrolled_laptop(laptop, server, stick, tmp_path):
    newcomer, code = Laptop(tmp_path / "newcomer"), "2" * 24
    for each in (newcomer, laptop):
        each.sign()
        bundle.ask_to_enrol(each.store, code, PASSPHRASE)
        bundle.export_bundle(each.store, stick)
    answered = fieldtool("hq", "bundle", stick)
    assert (answered.returncode, "the code is wrong" in answered.stderr) == (1, True)
    assert bundle.import_bundle(laptop.store, stick).delivered == 1


def test_a_stick_notices_and_refills_lost_records(laptop, server, stick):
    record = laptop.sign()
    laptop.sync()
    with server.office.database.writing() as db:
        db.execute(records.delete())
        db.execute(envelopes.delete())
    assert bundle.import_bundle(laptop.store, carry(laptop, server.office, stick)).lost == 1
    assert bundle.import_bundle(laptop.store, carry(laptop, server.office, stick)).delivered == 1
    assert server.row(record).status == "accepted"


@pytest.mark.parametrize("days", [3, -3])
def test_a_clock_that_is_ahead_or_has_gone_back_shows_on_a_stick(laptop, server, stick, monkeypatch, days):
    laptop.sync()
    monkeypatch.setattr(exchange, "now", lambda: now() + timedelta(days=days))
    record = laptop.sign(
        signed_at=now() + timedelta(days=days), verified_on=(now() + timedelta(days=days)).date()
    )
    carry(laptop, server.office, stick)
    assert server.row(record).flags == ["wrong_clock"]


def test_a_wrong_or_damaged_file_is_named_and_changes_nothing(laptop, server, stick, tmp_path):
    record = laptop.sign()
    reply = carry(laptop, server.office, stick).read_bytes()
    other = Laptop(tmp_path / "other").enrol(server)
    twin = Office(tmp_path / "twin")
    bundle.ask_to_enrol(laptop.store, twin.invite("Sample"), PASSPHRASE)
    twins_reply = carry(laptop, twin, stick).read_bytes()
    laptop.store.settings.put(bundle.PENDING, None)
    for content, cause in (
        (reply[:-9], "damaged or cut short"),
        (b"", "damaged or cut short"),
        (gzip.compress(gzip.decompress(reply).replace(b"accepted", b"flagged")), "signature does not match"),
        (bundle.export_bundle(laptop.store, stick).path.read_bytes(), "meant for headquarters"),
        (carry(other, server.office, stick).read_bytes(), "another laptop"),
        (twins_reply, "not signed by headquarters"),
    ):
        (tmp_path / "file").write_bytes(content)
        with pytest.raises(InputError, match=cause):
            bundle.import_bundle(laptop.store, tmp_path / "file")
    assert laptop.state(record) == "waiting"
    with pytest.raises(FieldtoolError, match="is the stick plugged in"):
        bundle.export_bundle(laptop.store, tmp_path / "absent")
