"""A record's size on the wire, the rate of intake, and the results page over 100 000 records.

The server is a process of its own on SQLite, or on the empty PostgreSQL database in FIELDTOOL_HQ_DATABASE.
"""

import os
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from benchmarks._compare import report, seconds
from fieldtool.procedures.particulars import comparable
from sync import exchange
from sync.envelope import Packed
from sync.headquarters import accounts, register
from sync.headquarters.examination import examine
from sync.headquarters.office import Office
from sync.headquarters.tables import records
from sync.parcels import compressed
from tests.support.laptop import Laptop, sample_job
from tests.support.proxy import proxy_to
from tests.support.server import PASSWORD, Visitor, plain_client, start_process

TAKEN_IN, BATCH, LISTED = 2000, 50, 100_000
SEARCHES = {
    "first page": {},
    "one serial number": {"q": "№ 01234"},
    "a word that matches nothing": {"q": "absent"},
    "a filter that matches nothing": {"status": "rejected", "verdict": "unfit"},
    "page 1000": {"page": 1000},
}
chance = random.Random(1)


def job_of_25_runs(serial):
    """Every reading differs from record to record, so that a batch compresses no better than in life."""
    job = sample_job("mi-1974-subranges", meter={"serial": serial})
    runs = job["runs"]
    assert len(runs) == 25
    return job | {"runs": [{name: _varied(value) for name, value in run.items()} for run in runs]}


def _varied(value):
    return round(value * chance.uniform(0.99995, 1.00005), 4) if isinstance(value, float) else value


def on_the_wire(laptop, url):
    record = laptop.sign(job_of_25_runs("0"))
    with proxy_to(url) as proxy:
        assert laptop.sync(proxy=proxy.url).delivered == 1
    plain = len(laptop.store.records.envelope(record.id)) / 1000
    prefix = f"record.json is {plain:.1f} kB; the request and its reply, with HTTP headers, are "
    report(
        "One record of 25 runs", prefix, (len(proxy.requests[0]) + len(proxy.replies[0])) / 1000, 10, " kB"
    )


def intake(laptop, office, urls):
    made = (
        laptop.record(job_of_25_runs(str(each % 500)), number=f"{len(urls)}-{each}")
        for each in range(TAKEN_IN)
    )
    envelopes = [laptop.envelope(record) for record in made]
    parcels = [
        compressed(exchange.parcel(laptop.store, records=[*map(Packed.of, envelopes[start : start + BATCH])]))
        for start in range(0, TAKEN_IN, BATCH)
    ]
    before = _accepted(office)

    def send(sender):
        with plain_client(urls[sender % len(urls)]) as client:
            for parcel in parcels[sender::2]:
                client.post("/api/v1/records", content=parcel, headers={"content-encoding": "gzip"})

    with ThreadPoolExecutor(2) as pool:
        rate = TAKEN_IN / seconds(lambda: list(pool.map(send, range(2))))
    assert _accepted(office) - before == TAKEN_IN
    bare = 200 / seconds(lambda: [examine(each).digest for each in envelopes[:200]])
    print(
        f"Intake, instances {len(urls)}: {rate:.0f} records/s against {bare:.0f} for the checks alone; "
        f"target 200, {'met' if rate >= 200 else 'MISSED'}"
    )


def _accepted(office):
    with office.database.reading() as db:
        return register.count(db, records.select().filter_by(status="accepted"))


def results_page(office, url):
    accounts.set_up(office.database, "", accounts.Account(name="viewer", role="viewer", password=PASSWORD))
    visitor = Visitor(url)
    visitor.log_in("viewer", PASSWORD)

    def timed(query):
        return median(seconds(lambda: visitor.read("/", **query)) for _round in range(15)) * 1000

    few, baselines = _accepted(office), {name: timed(query) for name, query in SEARCHES.items()}
    _fill(office, LISTED - few)
    for name, query in SEARCHES.items():
        prefix = f"{baselines[name]:.1f} ms with {few} records; with {LISTED}, "
        report(f"Results page, {name}", prefix, timed(query), 100, " ms")


def _fill(office, count):
    """Copies of a real row under other numbers, names and dates. Lists do not read the envelopes."""
    with office.database.writing() as db:
        model = db.execute(records.select()).first()._asdict()
        del model["place"]
        rows = []
        for each in range(count):
            number, name = f"2026-ABCDEF-{each:06}", f"ТПР-150 (образец) № {each % 5000:05}"
            search = comparable(" ".join((number, name, model["site"], model["verifier"], model["owner"])))
            day = date(2026, 12, 1) - timedelta(days=chance.randrange(3650))
            names = {"digest": chance.randbytes(32).hex(), "id": number, "number": number, "name": name}
            rows.append(model | names | {"search": search, "verified_on": day})
        db.execute(records.insert(), rows)
    if office.database.engine.dialect.name == "postgresql":  # Autovacuum would have, over the years.
        with office.database.reading() as db:
            db.execution_options(isolation_level="AUTOCOMMIT").exec_driver_sql("VACUUM ANALYZE records")


with TemporaryDirectory() as scratch:
    home = Path(scratch)
    office = Office(home / "headquarters", os.environ.get("FIELDTOOL_HQ_DATABASE"))
    (first, url), (second, second_url) = start_process(home, "--port=0"), start_process(home, "--port=0")
    with first, second:  # Each ends with its input.
        laptop = Laptop(home).enrol(SimpleNamespace(office=office, url=url))
        on_the_wire(laptop, url)
        intake(laptop, office, [url])
        intake(laptop, office, [url, second_url])
        results_page(office, url)
