"""The signed record by itself: its envelope, its key, and fieldtool verify."""

import json
from datetime import timedelta

import pytest
from pypdf import PdfReader
from securesystemslib import dsse
from securesystemslib.exceptions import VerificationError
from securesystemslib.signer import SSlibKey

from fieldtool.errors import InputError
from fieldtool.procedures.record import Superseded
from storage import Store
from storage.backup import back_up, restore
from storage.corrections import start_correction
from sync import client, identity, keys, printing, signing
from sync.headquarters import review
from tests.support.in_process import fieldtool
from tests.support.laptop import Laptop, tampered
from tests.support.sample import ANSWERS, PASSPHRASE, finished, signed

RESAVED = {
    "byte-order mark": lambda content: b"\xef\xbb\xbf" + content,
    "CRLF": lambda content: content.replace(b"\n", b"\r\n"),
    "UTF-16": lambda content: content.decode().encode("utf-16"),
    "reformatted": lambda content: json.dumps(json.loads(content), indent=8, sort_keys=True).encode(),
}


@pytest.fixture
def colleague(tmp_path):
    return Laptop(tmp_path / "colleague", "Colleague")


@pytest.fixture
def content(colleague):
    return colleague.envelope(colleague.record()).to_bytes()


@pytest.fixture
def verified(tmp_path):
    def run(content, *options):
        (tmp_path / "file").write_bytes(content)
        return fieldtool("verify", tmp_path / "file", *options)

    return run


def test_one_changed_reading_is_refused_by_verify_and_by_headquarters(laptop, server, tmp_path):
    original = laptop.envelope(laptop.record()).to_bytes()
    (tmp_path / "record.json").write_bytes(tampered(original))
    checked = fieldtool("verify", tmp_path / "record.json")
    assert checked.returncode == 1
    assert "the content was changed after signing" in checked.stderr
    refusal = server.post_record(tampered(original))
    assert refusal.status_code == 403
    assert "the content was changed after signing" in refusal.json()["detail"]
    assert server.rows() == []
    assert server.post_record(original).status_code == 200


def test_securesystemslib_accepts_our_envelopes(colleague, content):
    public = SSlibKey.from_crypto(colleague.key.public_key(), keyid=colleague.identity.key_id)
    assert list(dsse.Envelope.from_dict(json.loads(content)).verify([public], 1)) == [public.keyid]
    with pytest.raises(VerificationError):
        dsse.Envelope.from_dict(json.loads(tampered(content))).verify([public], 1)


def test_verify_says_whether_the_key_is_known(colleague, content, verified, home):
    assert verified(content).returncode == 0
    assert "NOT known" in verified(content).stdout
    assert keys.fingerprint(colleague.identity.key.public) in verified(content).stdout
    assert verified(content, "--known-only").returncode == 1
    assert not home.exists()
    fieldtool("key", "trust", colleague.identity.key.public, "A colleague")
    known = verified(content, "--known-only")
    assert (known.returncode, "it belongs to A colleague" in known.stdout) == (0, True)


def test_verify_refuses_a_well_signed_record_that_does_not_recompute(colleague, verified):
    checked = verified(colleague.envelope(colleague.record(verdict="unfit")).to_bytes())
    assert checked.returncode == 1
    assert "verdict is recorded as 'unfit', but the readings give 'fit'" in checked.stderr


def test_verify_reads_the_record_inside_a_pdf(content, verified):
    assert verified(printing.papers(content)["protocol.pdf"]).returncode == 0


def test_a_record_saved_again_by_an_editor_is_the_same_record(laptop, server, verified):
    content = laptop.envelope(laptop.record()).to_bytes()
    receipt = server.post_record(content).content
    for way, resave in RESAVED.items():
        assert verified(resave(content), "--known-only").returncode == 0, way
        assert server.post_record(resave(content)).content == receipt, way
    assert len(server.rows()) == 1


def test_the_private_key_is_not_on_disk_in_the_clear(tmp_path, monkeypatch):
    monkeypatch.undo()  # With the real cost of guessing.
    laptop = Laptop(tmp_path)
    stored = b"".join(path.read_bytes() for path in tmp_path.iterdir() if path.is_file())
    private = laptop.key.private_bytes_raw()
    assert laptop.identity.key.public.encode() in stored
    assert not any(
        form in stored for form in (private, private.hex().encode(), keys.encode(private).encode())
    )
    assert laptop.identity.key.cost >= 2**16
    with pytest.raises(InputError, match="Wrong passphrase"):
        laptop.identity.key.open("another")


def test_a_key_is_replaced_only_with_its_passphrase(home):
    laptop = Laptop(home)
    assert "Wrong passphrase" in fieldtool("key", "rotate", typed="another\na new passphrase\n").stderr
    assert identity.require_identity(laptop.store) == laptop.identity
    assert fieldtool("key", "rotate", typed=f"{PASSPHRASE}\na new passphrase\n").returncode == 0
    new = identity.require_identity(laptop.store)
    assert (new.former_keys, keys.public_text(new.key.open("a new passphrase"))) == (
        [laptop.identity.key.public],
        new.key.public,
    )


def test_a_correction_is_a_new_record_that_supersedes_the_old_everywhere(laptop, server):
    store = laptop.store
    first = signed(store)
    guide = start_correction(store, first.number, "Sample", "wrong owner")
    with pytest.raises(InputError, match="already has a correction"):
        start_correction(store, first.number, "Sample", "again")
    store.answer(
        guide, next(s for s in guide.steps if s.id == "meter"), ANSWERS["meter"] | {"owner": "Another"}
    )
    second = signing.sign(store, guide, PASSPHRASE)
    assert (second.supersedes.number, second.supersedes.reason) == (first.number, "wrong owner")
    assert (second.job["runs"], second.job["meter"]["owner"]) == (first.job["runs"], "Another")
    assert [card.number for card in store.records.history.latest()] == [second.number]
    assert [store.records.history.correction_of(each.id) for each in (first, second)] == [second.number, None]
    server.post_record(store.records.envelope(second.id))  # The correction arrives first.
    laptop.sync()
    assert (server.row(first).status, server.row(second).status) == ("superseded", "accepted")


def test_a_superseded_records_papers_say_so_on_every_page(laptop):
    first = laptop.sign()
    second = laptop.sign(supersedes=Superseded(id=first.id, number=first.number, reason="sample"))
    for record, marks in ((first, {True}), (second, {False})):
        papers = [path for path in printing.print_record(laptop.store, record.id) if path.suffix == ".pdf"]
        pages = [page.extract_text() for path in papers for page in PdfReader(path).pages]
        assert {"ЗАМЕНЕНА ИСПРАВЛЕННОЙ" in page for page in pages} == marks


def test_a_held_correction_counts_on_the_laptop_only_once_it_does_at_headquarters(laptop, server):
    def standing():
        texts = (
            "".join(page.extract_text() for page in PdfReader(printing.print_record(store, each.id)[0]).pages)
            for each in (first, held)
        )
        marks = [[word for word in ("ЗАМЕНЕНА", "ЗАДЕРЖАНА") if word in text] for text in texts]
        return marks, [card.number for card in store.records.history.latest()]

    store, first = laptop.store, laptop.sign()
    earlier = Superseded(id=first.id, number=first.number, reason="sample")
    held = laptop.sign(supersedes=earlier, signed_at=first.signed_at + timedelta(days=30))
    laptop.sync()
    assert (server.row(first).status, server.row(held).status) == ("accepted", "flagged")
    assert standing() == ([[], ["ЗАДЕРЖАНА"]], [first.number])
    review.decide(server.office.database, "test", held.number, True, "the date of verification is right")
    laptop.sync()
    assert standing() == ([["ЗАМЕНЕНА"], []], [held.number])


def test_signing_is_warned_against_with_a_key_out_of_use_or_a_second_time(laptop, tmp_path):
    store = laptop.store
    guide, copy = finished(store), back_up(store.folder, tmp_path / "draft.db")
    assert list(signing.cautions(store, guide)) == []
    signing.sign(store, guide, PASSPHRASE)
    laptop.sync()
    signed_once = back_up(store.folder, tmp_path / "signed.db")
    restore(store.folder, copy, over_newer=True)
    laptop.sync()
    draft = store.verifications.reopen("1", "Sample")
    assert "signed before a restore" in "".join(signing.cautions(store, draft))
    again = signing.sign(store, draft, PASSPHRASE)
    assert again.number in "".join(restore(store.folder, signed_once, over_newer=True).losses)

    laptop.rotate()
    laptop.sync()
    restore(tmp_path / "new", signed_once)
    with Store(tmp_path / "new") as new:
        client.send_outbox(new)
        assert "key is revoked or replaced" in "".join(signing.cautions(new, finished(new)))
