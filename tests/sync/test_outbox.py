"""Sync over a link: nothing leaves the outbox without a receipt, whatever the link does."""

import gzip
import queue
from dataclasses import replace
from datetime import timedelta

import pytest

from storage.database import now
from sync import client, exchange, pairing
from sync.background import BackgroundSync, what_is_waiting
from sync.client import Patience
from sync.link import Route
from tests.support.in_process import fieldtool
from tests.support.laptop import Laptop
from tests.support.proxy import proxy_to
from tests.support.server import Server

BRISK = Patience(retries=3, first_pause_s=0.001)


def test_being_offline_loses_nothing(laptop, server):
    records = [laptop.sign(), laptop.sign()]
    server.stop()
    offline = fieldtool("sync", "--retries=0")
    assert offline.returncode == 3
    assert "Nothing is lost.\nDelivered: 0. In the outbox: 2." in offline.stdout
    server.start()
    online = fieldtool("sync")
    assert (online.returncode, online.stderr) == (0, "Sent 2 of 2…\n")
    assert [laptop.receipt(each).record for each in records] == [row.id for row in server.rows()]
    assert laptop.store.records.waiting() == []


def test_records_go_in_growing_batches_with_progress(laptop, server):
    for _record in range(14):
        laptop.sign()
    shown = []
    with proxy_to(server.url) as proxy:
        report = laptop.sync(progress=lambda *counts: shown.append(counts), proxy=proxy.url)
    assert (report.delivered, shown) == (14, [(4, 14), (12, 14), (14, 14)])
    assert len(proxy.requests) == 4  # And one to catch up.
    assert all(request.startswith(f"POST {server.url}/".encode()) for request in proxy.requests)


@pytest.mark.parametrize("fault", ["cut_request", "lose_reply", "cut_reply", "gateway_error"])
def test_a_record_stays_until_its_receipt_arrives_and_is_stored_once(laptop, server, fault):
    record = laptop.sign()
    with proxy_to(server.url, lambda body: fault) as proxy:
        assert laptop.sync(proxy=proxy.url, patience=BRISK).offline
    assert (laptop.state(record), proxy.faults[fault]) == ("waiting", 4)
    assert laptop.sync().delivered == 1
    assert [row.id for row in server.rows()] == [record.id]


def test_a_cut_sync_resumes_where_it_stopped(laptop, server):
    for _record in range(6):
        laptop.sign()
    faults = iter(["none", "stale_reply"])
    with proxy_to(server.url, lambda body: next(faults)) as proxy:
        report = laptop.sync(proxy=proxy.url)
    assert (report.delivered, report.waiting) == (4, 2)
    assert laptop.sync().delivered == 2


def test_invisible_characters_in_a_pasted_name_travel_unchanged(laptop):
    record = laptop.record()
    record.job["meter"]["owner"] = "\ufeffВладелец\u2028\u200b"
    laptop.keep(record, laptop.envelope(record))
    assert laptop.sync().delivered == 1


def test_pauses_double_up_to_a_limit_and_heed_the_server():
    patience = Patience(first_pause_s=1, longest_pause_s=30)
    for failures, full in ((1, 1), (2, 2), (5, 16)):
        assert full / 2 <= patience.pause_s(failures) <= full
    assert (patience.pause_s(5000), patience.pause_s(1, asked_s=20)) == (30, 20)


def test_another_servers_receipt_does_not_count(laptop, tmp_path):
    impostor = Server(tmp_path / "impostor")
    pinned = laptop.store.settings.get("headquarters")
    laptop.enrol(impostor)
    laptop.store.settings.put("headquarters", pinned)
    pairing.note(laptop.store, route=Route(url=impostor.url))
    record = laptop.sign()
    assert "not signed by headquarters" in laptop.sync().offline
    assert (len(impostor.rows()), laptop.state(record)) == (1, "waiting")
    impostor.stop()


def test_one_refused_record_holds_up_no_other(laptop, server):
    first, damaged = laptop.sign(), laptop.record()
    laptop.keep(damaged, replace(laptop.envelope(damaged), signature=bytes(64)))
    last = laptop.sign()
    report = laptop.sync()
    assert [laptop.state(each) for each in (first, damaged, last)] == ["delivered", "refused", "delivered"]
    assert [refusal.split(":")[0] for refusal in report.refusals] == [damaged.number]
    assert what_is_waiting(laptop.store) == "outbox: 1 · refused: 1"


def test_a_record_that_a_gateway_will_not_pass_is_singled_out(laptop, server):
    records = [laptop.sign() for _record in range(5)]
    unwanted = records[1].id.encode()
    with proxy_to(
        server.url, lambda body: "too_large" if unwanted in gzip.decompress(body) else "none"
    ) as proxy:
        report = laptop.sync(proxy=proxy.url)
    assert (report.delivered, laptop.store.records.waiting()) == (4, [records[1].id])


@pytest.mark.parametrize("error", [timedelta(days=400), timedelta(hours=-5)])
def test_a_wrong_clock_loses_nothing_and_is_flagged(laptop, server, monkeypatch, error):
    for module in (exchange, client):
        monkeypatch.setattr(module, "now", lambda: now() + error)
    record = laptop.sign(signed_at=now() + error)
    report = laptop.sync()
    assert (laptop.state(record), laptop.receipt(record).flags) == ("flagged", ["wrong_clock"])
    assert "This laptop's clock is wrong" in " ".join(report.lines())
    assert what_is_waiting(laptop.store) == "wrong clock"


def test_the_background_waits_for_enrolment_then_delivers_unasked(home, server):
    laptop, told = Laptop(home), queue.Queue()
    record = laptop.sign()
    background = BackgroundSync(laptop.store, told.put, look_every_s=0.01)
    try:
        laptop.enrol(server)
        assert told.get(timeout=60).delivered == 1
        later = laptop.sign()
        assert told.get(timeout=60).delivered == 1
    finally:
        background.stop()
    assert (laptop.state(record), laptop.state(later)) == ("delivered", "delivered")
