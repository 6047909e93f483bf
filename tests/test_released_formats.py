"""Files that a release has written must open for ever. If one fails, mend the code and never the file."""

import shutil
from pathlib import Path

import pytest

from fieldtool.procedures.card import summarise
from storage import Store
from sync import audit, bundle, messages, printing, signing
from sync.envelope import Envelope
from sync.headquarters.office import Office
from sync.headquarters.replies import answer_bundle
from sync.pairing import require_headquarters
from tests.support.sample import PASSPHRASE, fill_point
from tests.support.server import PASSWORD, Server, Visitor

RELEASED = Path(__file__).parent / "fixtures" / "format-1"
PROCEDURES = ("meter-check", "mi-1974", "mi-3151", "mi-3380", "micro-motion", "mp-0933", "net-mass", "omni")


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "copy")


@pytest.fixture
def old_store(copy):
    with Store(copy / "laptop") as store:
        yield store


def states(store):
    return [each.state for each in sorted(store.verifications.latest(), key=lambda each: each.number)]


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_a_record_verifies_recomputes_and_prints(procedure):
    record = messages.read_record((RELEASED / "records" / f"{procedure}.json").read_bytes())
    assert (record.discrepancy(), record.verdict) == (None, None if procedure == "net-mass" else "fit")
    assert summarise(record)[0].procedure == procedure
    assert record.number in repr(printing.documents(record))


def test_the_laptops_database_opens_whole(old_store):
    assert states(old_store) == ["delivered", "waiting", "open"]
    for listed in old_store.verifications.latest():
        assert audit.sound_entries(old_store, listed)
        if listed.protocol:
            record = messages.read_record(old_store.records.envelope(listed.id))
            assert (record.verdict, record.discrepancy()) == ("fit", None)
    assert sorted(card.name[-4:] for card in old_store.records.history.latest()) == ["0001", "0002"]


def test_the_receipt_is_for_the_delivered_record(old_store):
    envelope = Envelope.parse((RELEASED / "receipt.json").read_bytes(), messages.RECEIPT)
    receipt = messages.Receipt.opened(envelope, require_headquarters(old_store).public_key)
    assert old_store.records.delivered() == {receipt.payload_sha256: receipt.record}


def test_the_bundle_and_its_reply_are_taken_in(old_store, copy):
    content = next(copy.glob("stick/*.to-hq.bundle")).read_bytes()
    _name, _content, reply = answer_bundle(Office(copy / "headquarters"), "test", content)
    assert (len(reply.receipts), reply.refusals, reply.holdings) == (1, [], None)
    assert bundle.import_bundle(old_store, copy / "stick").delivered == 1
    assert states(old_store) == ["delivered", "delivered", "open"]


def test_the_unfinished_verification_resumes_and_reaches_headquarters(old_store, copy):
    (unfinished,) = (each for each in old_store.verifications.latest() if not each.protocol)
    guide = old_store.verifications.reopen(unfinished.id, "Sample")
    series = guide.series(guide.current())
    plan = list(series.view().plan)
    for point in plan[1:]:
        fill_point(series, point)
    record = signing.sign(old_store, guide, PASSPHRASE)
    assert (record.verdict, len(record.job["runs"])) == ("fit", 5 * len(plan))
    office = Office(copy / "headquarters")
    office.open_for_records()
    content = bundle.export_bundle(old_store, copy).path.read_bytes()
    name, reply, _reply = answer_bundle(office, "test", content)
    (copy / name).write_bytes(reply)
    bundle.import_bundle(old_store, copy)
    assert states(old_store) == ["delivered"] * 3


def test_headquarters_database_opens_whole(copy):
    server = Server(copy)
    try:
        visitor, rows = Visitor(server.url), server.rows()
        assert visitor.log_in("sample", PASSWORD).status_code == 303
        assert [(row.status, row.registry_number) for row in rows] == [
            ("accepted", "100000001"),
            ("accepted", None),
        ]
        for row in rows:
            page = visitor.read(f"/records/{row.digest}")
            assert "valid (Ed25519" in page and "does not recompute" not in page
        shown = {
            "/": rows[0].number,
            "/instruments": rows[0].name,
            "/arshin": rows[1].number,
            "/verifiers": "replaced",
            "/settings": 'value="АБ"',
            "/log": "100000001",
        }
        assert [path for path, text in shown.items() if text not in visitor.read(path)] == []
    finally:
        server.stop()
