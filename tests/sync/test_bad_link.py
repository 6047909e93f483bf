"""Records through a proxy that cuts, delays and repeats, while both ends are killed at random."""

import random
import subprocess
import sys
import time
from collections import Counter
from types import SimpleNamespace

from sync.headquarters.office import Office
from sync.headquarters.tables import envelopes, records
from tests.support.demands import IN_FULL, require
from tests.support.laptop import Laptop
from tests.support.proxy import FAULTS, proxy_to
from tests.support.server import start_process

COUNT, LEAST_KILLS = 500, 3  # Kills of each end.
SYNC = [sys.executable, "-m", "fieldtool", "sync"]
PATIENCE_S = 900  # Only against hanging.


def test_every_record_arrives_exactly_once_with_a_receipt(home, database_url, monkeypatch):
    require(IN_FULL, "takes minutes: run .ci/run, or set FIELDTOOL_TEST_IN_FULL=1")
    monkeypatch.setenv("FIELDTOOL_HQ_DATABASE", database_url or "")
    office, laptop, chance = Office(home / "headquarters", database_url), Laptop(home), random.Random(6)
    signed = [laptop.sign() for _record in range(COUNT)]
    server, url = start_process(home, "--port=0")
    client, kills, deadline = None, Counter(), time.monotonic() + PATIENCE_S
    faults = _shuffled_for_ever([*FAULTS, "none", "none", "repeat", "delay"], random.Random(7))
    with proxy_to(url) as proxy:
        laptop.enrol(SimpleNamespace(office=office), proxy.url)
        proxy.choose = lambda body: next(faults)
        try:
            # Counting records and requests, not seconds, lands the kills inside exchanges on any machine.
            strike_at = COUNT - chance.randint(5, 30)
            while waiting := len(laptop.store.records.waiting()):
                assert time.monotonic() < deadline
                if not client or client.poll() is not None:
                    client = subprocess.Popen(SYNC, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                seen = len(proxy.requests)
                while len(proxy.requests) == seen and client.poll() is None:
                    time.sleep(0.002)
                if waiting <= strike_at and client.poll() is None:
                    time.sleep(chance.uniform(0, 0.05))
                    kills[victim := "client" if kills.total() % 2 else "server"] += 1
                    _kill(client if victim == "client" else server)
                    if victim == "server":
                        server, proxy.target = start_process(home, "--port=0")
                    strike_at = waiting - chance.randint(5, 30)
        finally:
            _kill(server)
            _kill(client)
    print(dict(kills), dict(proxy.faults))
    assert min(kills["client"], kills["server"]) >= LEAST_KILLS
    assert set(proxy.faults) == set(FAULTS)
    with office.database.reading() as db:
        rows = db.execute(records.select()).all()
        receipts = {row.digest: row.receipt for row in db.execute(envelopes.select())}
    assert sorted((row.id, row.status) for row in rows) == sorted((each.id, "accepted") for each in signed)
    assert all(laptop.store.records.receipt(row.id) == receipts[row.digest] for row in rows)
    assert all(laptop.receipt(each).record == each.id for each in signed)


def _shuffled_for_ever(faults, chance):
    return iter([fault for _round in range(1000) for fault in chance.sample(faults, len(faults))])


def _kill(process):
    if process:
        with process:
            process.kill()
