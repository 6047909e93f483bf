"""A laptop that signs sample records quickly, without walking the guide."""

import copy
import json
import uuid
from datetime import datetime
from functools import cache

from fieldtool import __version__, procedures
from fieldtool.integrity import core_checksum
from fieldtool.language import speaking
from fieldtool.procedures.particulars import Verifier
from fieldtool.procedures.record import Core, Record
from storage import Store
from sync import client, identity, keys, messages
from sync.envelope import Envelope
from tests.support.cases import job_of
from tests.support.sample import ANSWERS, PASSPHRASE

NAMES = ("type", "serial", "approval_number", "owner", "certificate", "valid_until")
AT_ONCE = client.Patience(retries=0)


def sample_job(case="mi-1974-constant", **tables):
    """A reference job with the sample station's names. `tables` holds, by table, the values that differ."""
    job = copy.deepcopy(_named_job(case))
    return job | {name: job.get(name, {}) | values for name, values in tables.items()}


@cache
def _named_job(case):
    job = job_of(case) | {"site": ANSWERS["site"], "ambient": ANSWERS["ambient"]}
    for table in ("meter", "prover", "computer"):
        job[table] = job[table] | {name: value for name, value in ANSWERS[table].items() if name in NAMES}
    job["prover"]["registry_number"] = "00000.00.1Р.00000001"
    job["computer"]["approval_number"] = "00001-00"
    return job


def tampered(content):
    """record.json with one reading changed, and the signature left as it was."""
    fields = json.loads(content)
    payload = json.loads(keys.decode(fields["payload"]))
    payload["job"]["runs"][0]["pulses"] += 1
    return json.dumps(fields | {"payload": keys.encode(json.dumps(payload).encode())}).encode()


class Laptop:
    def __init__(self, folder, name="Sample"):
        self.store = Store(folder)
        identity.create_identity(
            self.store, Verifier(name=name, organisation="Sample laboratory"), PASSPHRASE
        )
        self._unlock()

    def _unlock(self):
        self.identity = identity.require_identity(self.store)
        self.key = self.identity.key.open(PASSPHRASE)

    def rotate(self, lost=False):
        identity.rotate_key(self.store, None if lost else PASSPHRASE, PASSPHRASE)
        self._unlock()

    def enrol(self, server, url=None, **options):
        client.enrol(self.store, url or server.url, server.office.invite("Sample"), PASSPHRASE, **options)
        return self

    def sync(self, **options):
        return client.send_outbox(self.store, **{"patience": AT_ONCE} | options)

    def record(self, job=None, **changes):
        """Not stored. `changes` may make it false."""
        with speaking("ru"):
            procedure, checked = procedures.read_job(job or sample_job())
            result = procedure.calculate(checked)
        now = datetime.now().astimezone()
        fields = {
            "job": checked.plain(),
            "result": result.plain(),
            "verdict": result.verdict,
            "operations": [],
            "verified_on": now.date(),
            "simulated": False,
            "journal_head": "",
            "id": str(uuid.uuid4()),
            "number": self.store.records.next_number(f"{now.year}-{self.identity.key_id[:6].upper()}-"),
            "verifier": self.identity.verifier,
            "public_key": self.identity.key.public,
            "signed_at": now,
            "core": Core(version=__version__, sha256=core_checksum()),
        }
        return Record(**fields | changes)

    def envelope(self, record):
        return Envelope.sign(messages.RECORD, messages.payload_of(record), self.key)

    def sign(self, job=None, **changes):
        """Into the outbox."""
        record = self.record(job, **changes)
        self.keep(record, self.envelope(record))
        return record

    def keep(self, record, envelope):
        with self.store.database.writing() as db:
            started = {"procedure": record.job["procedure"], "started_at": record.signed_at.isoformat()}
            db.table("verifications").insert(started | {"id": record.id})
            self.store.records.add(record, envelope.to_bytes(), envelope.key_id, messages.digest(envelope))

    def state(self, record):
        return self.store.verifications.find(record.id).state

    def receipt(self, record):
        envelope = Envelope.parse(self.store.records.receipt(record.id), messages.RECEIPT)
        return messages.Receipt.opened(envelope, client.headquarters_of(self.store).public_key)
