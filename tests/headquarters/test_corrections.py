"""However corrections arrive, one verification counts once."""

from datetime import UTC, datetime
from itertools import permutations

from fieldtool.procedures.record import Superseded
from sync.headquarters import review
from sync.headquarters.arshin import upload
from tests.support.laptop import Laptop, sample_job


def of(original):
    return Superseded(id=original.id, number=original.number, reason="sample")


def counted(server, tmp_path):
    """At headquarters, which a colleague's laptop must agree with."""
    colleague = Laptop(tmp_path / "colleague").enrol(server)
    colleague.sync()
    history = colleague.store.records.history
    known = [card.number for latest in history.latest() for card in history.of(latest.instrument)]
    numbers = sorted(row.number for row in server.rows(upload.pending()))
    assert sorted(known) == numbers
    return numbers


def test_a_flagged_correction_still_links_the_next_one_to_the_original(laptop, server, tmp_path):
    for case, order in enumerate(permutations(range(3))):
        first = laptop.record(number=f"{case}-first")
        unreadable = laptop.record(number=f"{case}-second", supersedes=of(first), result={})
        last = laptop.record(number=f"{case}-last", supersedes=of(unreadable))
        for place in order:
            server.post_record(laptop.envelope((first, unreadable, last)[place]).to_bytes())
    assert counted(server, tmp_path) == [f"{case}-last" for case in range(6)]


def test_a_flagged_correction_alone_replaces_nothing(laptop, server, tmp_path):
    first = laptop.sign()
    laptop.sign(supersedes=of(first), verdict="unfit")
    laptop.sync()
    assert counted(server, tmp_path) == [first.number]


def test_of_two_corrections_of_one_record_the_later_stands(laptop, server, tmp_path):
    """A laptop restored from a backup has forgotten its first correction."""
    first = laptop.sign()
    corrections = [laptop.sign(sample_job(meter={"owner": name}), supersedes=of(first)) for name in "AB"]
    laptop.sync()
    assert counted(server, tmp_path) == [corrections[1].number]


def test_a_correction_does_not_clear_a_doubted_date(laptop, server):
    first = laptop.sign(signed_at=datetime(2000, 1, 1, tzinfo=UTC))
    second = laptop.sign(supersedes=of(first))
    laptop.sync()
    third = laptop.sign(supersedes=of(second))
    laptop.sync()
    assert [row.flags for row in server.rows()] == [["wrong_clock"]] * 3
    review.decide(server.office.database, "test", third.number, True, "the date is right")
    fourth = laptop.sign(supersedes=of(third))
    laptop.sync()
    assert [row.number for row in server.rows(upload.pending())] == [fourth.number]


def test_the_upload_warns_of_a_correction_whose_original_has_gone_out(laptop, server):
    first, database = laptop.sign(), server.office.database
    laptop.sync()
    server.configure(sign_cipher="БС")
    with database.reading() as db:
        checked = upload.check(db, [server.row(first)])
    upload.note_exported(database, "test", checked)
    last = laptop.sign(supersedes=of(laptop.sign(supersedes=of(first))))
    laptop.sync()
    with database.reading() as db:
        (checked,) = upload.check(db, [server.row(last)])
    assert "it corrects a result that has already been exported" in checked.warnings


def test_one_verifier_cannot_replace_anothers_record_unseen(laptop, server, tmp_path):
    other = Laptop(tmp_path / "other", "Other").enrol(server)
    first = laptop.sign()
    laptop.sync()
    second = other.sign(supersedes=of(first))
    other.sign(supersedes=of(second))  # Nor by way of a correction of their own correction.
    other.sync()
    assert [row.flags for row in server.rows()] == [[], ["another_signer"], ["another_signer"]]
    assert counted(server, tmp_path) == [first.number]


def test_an_original_is_held_if_anothers_correction_came_before_it(laptop, server, tmp_path):
    other, first = Laptop(tmp_path / "other", "Other").enrol(server), laptop.sign()
    other.sign(supersedes=of(first))
    other.sync()
    laptop.sync()
    assert server.row(first).flags == ["another_signer"]


def test_a_replaced_key_may_correct_its_own_records_and_a_lost_one_needs_acceptance(laptop, server, tmp_path):
    first = laptop.sign()
    laptop.sync()
    laptop.rotate()
    second = laptop.sign(supersedes=of(first))
    laptop.sync()
    laptop.rotate(lost=True)
    third = laptop.enrol(server).sign(supersedes=of(second))
    laptop.sync()
    assert [row.flags for row in server.rows()] == [[], [], ["another_signer"]]
    review.decide(server.office.database, "test", third.number, True, "the same verifier")
    fourth = laptop.sign(supersedes=of(third))
    laptop.sync()
    assert counted(server, tmp_path) == [fourth.number]
