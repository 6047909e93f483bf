"""What sync brings down, and what it does for a headquarters that has lost records."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from datetime import date, timedelta

from fieldtool import procedures
from fieldtool.procedures.particulars import instrument_key
from storage.database import now
from sync.headquarters import replies
from tests.support.in_process import fieldtool
from tests.support.laptop import Laptop, sample_job

FORMS = {step.id: step for step in procedures.find("mi-1974").steps}
METER = instrument_key("ТПР-150 (образец)", "0001")


def offered(laptop, form):
    return list(laptop.store.catalogue.entries(FORMS[form]).values())


@contextmanager
def restored_afterwards(server, folder):
    """Backs up and restores as the manual says."""
    url, dump, live = server.database_url, folder / "dump", server.office.folder
    if url:
        subprocess.run(["pg_dump", "--format=custom", f"--file={dump}", url], check=True)
    else:
        assert fieldtool("hq", "backup", folder / "backup").returncode == 0
    yield
    server.stop()
    if url:
        subprocess.run(["pg_restore", "--clean", f"--dbname={url}", os.fspath(dump)], check=True)
    else:
        shutil.rmtree(live)
        shutil.copytree(folder / "backup", live)
    server.start()


def test_a_colleague_gets_sites_instruments_standards_and_earlier_results(
    laptop, server, tmp_path, monkeypatch
):
    monkeypatch.setattr(replies, "UPDATES_AT_ONCE", 3)
    record = laptop.sign(verified_on=date(2026, 3, 1))
    laptop.sign(sample_job(meter={"serial": "simulated"}), simulated=True)
    laptop.sign(sample_job(meter={"serial": "flagged"}), verdict="unfit")
    laptop.sync()
    colleague = Laptop(tmp_path / "colleague").enrol(server)
    colleague.sync()
    assert offered(colleague, "site") == [record.job["site"]]
    assert [meter["serial"] for meter in offered(colleague, "meter")] == ["0001"]
    assert offered(colleague, "prover") == [record.job["prover"]]
    (card,) = colleague.store.records.history.latest()
    assert (card.number, card.valid_until) == (record.number, date(2027, 2, 28))  # A year, less a day.
    assert [factor for _point, _flow, factor in card.factors] == [
        p["factor"] for p in record.result["points"]
    ]
    assert colleague.store.records.history.of(instrument_key("tпp 150 (Образец)", "0001")) == [card]
    assert colleague.sync().updates == 0


def test_the_newest_entry_wins_whatever_the_order_of_arrival(laptop, server, tmp_path):
    laptop.sign(sample_job(prover={"certificate": "new"}), signed_at=now() - timedelta(days=1))
    laptop.sync()
    laptop.sign(sample_job(prover={"certificate": "old"}), signed_at=now() - timedelta(days=9))
    laptop.store.catalogue.keep(
        FORMS["prover"],
        sample_job(prover={"certificate": "today's"})["prover"] | {"valid_until": "2099-01-01"},
    )
    laptop.sync()
    colleague = Laptop(tmp_path / "colleague").enrol(server)
    colleague.sync()
    assert offered(colleague, "prover")[0]["certificate"] == "new"
    laptop.store.settings.put("headquarters", laptop.store.settings.get("headquarters") | {"cursor": ""})
    laptop.sync()
    assert offered(laptop, "prover")[0]["certificate"] == "today's"


def test_a_restored_headquarters_is_noticed_and_refilled(laptop, server, tmp_path):
    records = [laptop.sign()]
    laptop.sync()
    with restored_afterwards(server, tmp_path):
        records.append(laptop.sign())
        laptop.rotate()
        records.append(laptop.sign())
        newcomer = Laptop(tmp_path / "newcomer").enrol(server)
        records.append(newcomer.sign())
        assert (laptop.sync().delivered, newcomer.sync().delivered) == (2, 1)
    assert len(server.rows()) == 1
    # The feed grows past the laptop's old place in it before the laptop calls.
    records += [newcomer.sign() for _record in range(5)]
    assert (newcomer.sync().lost, laptop.sync().lost) == (1, 2)
    assert sorted((row.id, row.status) for row in server.rows()) == sorted(
        (r.id, "accepted") for r in records
    )
    assert len(laptop.store.records.history.of(METER)) == len(records)
    assert (laptop.sync().lost, laptop.store.records.waiting()) == (0, [])


def test_a_record_held_for_its_key_is_held_again_after_a_restore(laptop, server, tmp_path):
    with restored_afterwards(server, tmp_path):
        assert fieldtool("hq", "revoke", laptop.identity.key_id[:8], "laptop lost").returncode == 0
        held = laptop.sign()
        laptop.sync()
    assert laptop.sync().lost == 1
    assert (server.row(held).flags, laptop.state(held)) == (["revoked_key"], "flagged")


def test_a_restored_laptop_does_not_issue_a_number_twice(laptop, server):
    forgotten = laptop.record()
    server.post_record(laptop.envelope(forgotten).to_bytes())
    laptop.sync()
    assert (forgotten.number[-4:], laptop.sign().number[-4:]) == ("0001", "0002")
