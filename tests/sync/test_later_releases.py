"""What a later release may send: additions pass, and a new format is named as such."""

import gzip
import json

import pytest

from fieldtool.errors import FieldtoolError
from fieldtool.procedures.card import summarise
from sync import bundle, messages
from sync.envelope import Envelope, Packed
from sync.headquarters.replies import answer_bundle
from sync.headquarters.tables import feed
from sync.link import Link
from sync.parcels import Reply, compressed

NEWER = "written by a newer release"


def signed(kind, content, key):
    return Envelope.sign(kind, json.dumps(content).encode(), key)


def test_keys_added_to_a_record_are_ignored(laptop, server):
    content = laptop.record().plain()
    for table in (content, content["verifier"], content["core"]):
        table["added"] = "later"
    server.post_record(signed(messages.RECORD, content, laptop.key).to_bytes())
    assert [row.status for row in server.rows()] == ["accepted"]


def test_a_job_with_a_later_key_is_kept_and_asks_for_an_upgrade(laptop, server):
    content = laptop.record().plain() | {"core": {"version": "999.0", "sha256": "ab" * 32}}
    content["job"]["meter"]["added"] = 1
    envelope = signed(messages.RECORD, content, laptop.key)
    assert NEWER in messages.open_record(envelope).discrepancy()
    server.post_record(envelope.to_bytes())
    assert [row.flags for row in server.rows()] == [["does_not_recompute", "unknown_core"]]


def test_a_later_format_of_anything_says_so(laptop, server, tmp_path, monkeypatch):
    later = {"format": 2, "public_key": server.office.public_key}
    record = signed(messages.RECORD, later | {"public_key": laptop.identity.key.public}, laptop.key)
    assert NEWER in server.post_record(record.to_bytes()).text
    with pytest.raises(FieldtoolError, match=NEWER):
        answer_bundle(server.office, "test", gzip.compress(b'{"format": 2}'))
    for kind in messages.Message.__subclasses__():
        with pytest.raises(FieldtoolError, match=NEWER):
            kind.opened(signed(kind.TYPE, later, server.office.key))
    reply = Packed.of(signed(Reply.TYPE, later, server.office.key))
    (tmp_path / "reply").write_bytes(compressed(reply))
    with pytest.raises(FieldtoolError, match=NEWER):
        bundle.import_bundle(laptop.store, tmp_path / "reply")
    monkeypatch.setattr(Link, "post", lambda *arguments: reply.model_dump_json().encode())
    with pytest.raises(FieldtoolError, match=NEWER):
        laptop.sync()


def test_updates_of_a_new_kind_do_not_stop_the_rest(laptop, server):
    card = summarise(laptop.record())[0].plain()
    updates = [{"added": 1}, {"card": card | {"id": "other", "kind": "added"}}, {"card": card}]
    with server.office.database.writing() as db:
        db.execute(feed.insert(), [{"token": "t", "content": json.dumps(each)} for each in updates])
    assert laptop.sync().offline is None
    assert [each.id for each in laptop.store.records.history.latest()] == [card["id"]]
