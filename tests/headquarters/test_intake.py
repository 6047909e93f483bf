"""Taking records in: once each, and never a doubtful one as good."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.procedures.record import Core
from sync import messages
from sync.envelope import Envelope
from sync.headquarters import register, review
from sync.headquarters.arshin import upload
from sync.headquarters.tables import feed, instruments
from tests.support.demands import IN_FULL
from tests.support.laptop import Laptop, sample_job
from tests.support.server import Server, plain_client, start_process

OTHER_CORE = Core(version="0.0.9", sha256="ab" * 32)


def counts_as_good(server):
    """Whether anything has reached the instruments, the registry's queue or the laptops."""
    places = [server.rows(instruments.select()), server.rows(upload.pending())]
    places.append([row for row in server.rows(feed.select()) if '"card":{' in row.content])
    assert len({bool(place) for place in places}) == 1
    return bool(places[0])


def test_a_plain_post_gets_the_same_signed_receipt_every_time(laptop, server):
    envelope = laptop.envelope(laptop.record())
    first, second = (server.post_record(envelope.to_bytes()).content for _time in range(2))
    receipt = messages.Receipt.opened(Envelope.parse(first, messages.RECEIPT), server.office.public_key)
    assert (first, receipt.status, receipt.payload_sha256) == (second, "accepted", messages.digest(envelope))
    assert (len(server.rows()), counts_as_good(server)) == (1, True)


def test_a_key_that_is_not_enrolled_is_refused_even_under_an_enrolled_name(laptop, server, tmp_path):
    stranger = Laptop(tmp_path / "stranger")
    envelope = stranger.envelope(stranger.record())
    assert server.post_record(envelope.to_bytes()).status_code == 403
    assert server.post_record(replace(envelope, key_id=laptop.identity.key_id).to_bytes()).status_code == 403
    assert server.rows() == []


def test_doubtful_records_are_kept_and_flagged_and_never_count(laptop, server):
    honest = laptop.record()
    better = honest.result | {"points": [each | {"factor": 1.0} for each in honest.result["points"]]}
    cases = [
        ({"verdict": "unfit"}, "does_not_recompute"),
        ({"result": better}, "does_not_recompute"),
        ({"job": {"procedure": "from-the-future"}}, "does_not_recompute"),
        ({"job": {"procedure": ["a\0b"]}, "id": "\0" * 5000}, "does_not_recompute"),
        ({"core": OTHER_CORE}, "unknown_core"),
        ({"signed_at": datetime(2000, 1, 1, tzinfo=UTC)}, "wrong_clock"),
        ({"signed_at": datetime(2999, 1, 1, tzinfo=UTC)}, "wrong_clock"),
    ]
    administrator = server.visitor()
    for number, (changes, flag) in enumerate(cases):
        record = laptop.record(number=str(number)).model_copy(update=changes)
        assert server.post_record(laptop.envelope(record).to_bytes()).status_code == 200
        assert (server.row(record).status, server.row(record).flags) == ("flagged", [flag])
        page = administrator.read(f"/records/{server.row(record).digest}")
        assert ("Accept the record" in page, "certificate.pdf" in page) == (flag == "wrong_clock", False)
    assert not counts_as_good(server)
    assert administrator.read("/flagged").count('href="/records/') == len(cases)


def test_simulated_records_are_kept_apart(laptop, server):
    record = laptop.sign(simulated=True)
    laptop.sync()
    assert (laptop.state(record), counts_as_good(server)) == ("delivered", False)
    assert server.rows(register.results(register.Filters())) == []
    assert len(server.rows(register.results(register.Filters(simulated=True)))) == 1


def test_review_accepts_a_doubt_about_the_laptop_but_not_one_about_the_figures(laptop, server):
    false, misdated = laptop.sign(verdict="unfit"), laptop.sign(signed_at=datetime(2000, 1, 1, tzinfo=UTC))
    laptop.sync()
    database = server.office.database
    with pytest.raises(InputError, match="not open"):
        review.decide(database, "test", false.number, True, "trust me")
    review.decide(database, "test", false.number, False, "false")
    assert (server.row(false).status, counts_as_good(server)) == ("rejected", False)
    review.decide(database, "test", misdated.number, True, "the date of verification is right")
    laptop.sync()
    assert (counts_as_good(server), laptop.state(misdated), laptop.state(false)) == (
        True,
        "delivered",
        "flagged",
    )


def test_recognising_a_core_clears_only_that_doubt(laptop, server):
    sound, false = laptop.sign(core=OTHER_CORE), laptop.sign(core=OTHER_CORE, verdict="unfit")
    laptop.sync()
    review.recognise_core(server.office.database, "test", OTHER_CORE.sha256.upper(), "0.0.9")
    assert (server.row(sound).status, server.row(false).flags) == ("accepted", ["does_not_recompute"])


def test_two_records_with_one_number_are_both_kept_and_only_one_counts(laptop, server):
    first, second = laptop.record(), laptop.record(sample_job(meter={"serial": "2"}))
    for record in (first, second):
        server.post_record(laptop.envelope(record).to_bytes())
    assert [(row.number, row.flags) for row in server.rows()] == [
        (first.number, []),
        (first.number, ["duplicate"]),
    ]
    with pytest.raises(InputError, match="Ask the verifier for a correction"):
        review.decide(server.office.database, "test", server.rows()[1].digest, True, "why not")


def test_two_instances_take_the_same_records_at_once(laptop, server, home):
    process, other_url = start_process(home, "--port=0")
    contents = [
        laptop.envelope(laptop.record(number=str(each))).to_bytes() for each in range(50 if IN_FULL else 8)
    ]
    together = threading.Barrier(4)

    def post_all(url):
        with plain_client(url) as client:
            return [(together.wait(60), client.post("/api/v1/records", content=each))[1] for each in contents]

    with process, ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(post_all, [server.url, other_url] * 2))
        visitor = server.visitor()
        assert visitor.http.get(other_url).status_code == 200  # A login made at one holds at the other.
        process.stdin.close()
    for same in zip(*answers, strict=True):
        assert {(each.status_code, each.content) for each in same} == {(200, same[0].content)}
    assert [row.status for row in server.rows()] == ["accepted"] * len(contents)


def test_an_instance_with_only_the_database_and_the_secret_is_the_same_headquarters(
    server, tmp_path, monkeypatch
):
    if not server.database_url:
        (tmp_path / "other/headquarters").mkdir(parents=True)
        server.office.back_up("test", tmp_path / "other/headquarters")[1].unlink()
    with pytest.raises(FieldtoolError, match="Cannot unlock headquarters' key"):
        Server(tmp_path / "other", server.database_url)
    monkeypatch.setenv("FIELDTOOL_HQ_SECRET", (server.office.folder / "headquarters.secret").read_text())
    other = Server(tmp_path / "other", server.database_url)
    other.stop()
    assert other.office.key.private_bytes_raw() == server.office.key.private_bytes_raw()
