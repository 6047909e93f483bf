"""What headquarters does, apart from HTTP."""

import contextlib
import hashlib
import os
import secrets
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import sqlalchemy as sa
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from sqlalchemy.exc import IntegrityError

from fieldtool.errors import FieldtoolError
from fieldtool.fields import from_file
from fieldtool.language import _
from sync import keys, messages
from sync.envelope import BadSignature, Envelope
from sync.headquarters.tables import invitations, open_database, records, verifier_keys

CODE_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # Nothing that reads as another character.
CODE_LIFE = timedelta(days=14)


class NotEnrolled(FieldtoolError):
    pass


class Office:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        self._key = _server_key(folder / "headquarters.key")
        self.engine = open_database(folder / "headquarters.db")
        self.public_key = keys.public_text(self._key)

    def invite(self, name: str) -> str:
        """A one-time code. Only its hash is kept."""
        code = "-".join("".join(secrets.choice(CODE_ALPHABET) for _place in range(4)) for _group in range(4))
        expires = (_now() + CODE_LIFE).isoformat()
        with self.engine.begin() as db:
            db.execute(
                invitations.insert().values(code_sha256=_code_digest(code), name=name, expires_at=expires)
            )
        return code

    def enrol(self, content: bytes) -> None:
        """The same key may repeat its request, since the answer can be lost."""
        envelope = Envelope.parse(content, messages.ENROLMENT)
        request = from_file(messages.Enrolment, messages.self_signed_content(envelope))
        key_id = keys.key_id(request.public_key)
        claim = invitations.update().where(
            invitations.c.code_sha256 == _code_digest(request.code),
            invitations.c.expires_at > _now().isoformat(),
            sa.or_(invitations.c.used_by.is_(None), invitations.c.used_by == key_id),
        )
        with self.engine.begin() as db:
            if not db.execute(claim.values(used_by=key_id)).rowcount:
                raise NotEnrolled(_("the code is wrong, used or expired"))
            if not db.scalar(sa.select(verifier_keys.c.key_id).where(verifier_keys.c.key_id == key_id)):
                db.execute(
                    verifier_keys.insert().values(
                        key_id=key_id,
                        public_key=request.public_key,
                        name=request.verifier.name,
                        organisation=request.verifier.organisation,
                        enrolled_at=_now().isoformat(),
                    )
                )

    def take(self, content: bytes) -> bytes:
        """Store a record and return its receipt; the same receipt, however often it is sent."""
        envelope = Envelope.parse(content, messages.RECORD)
        with self.engine.connect() as db:
            public = db.scalar(
                sa.select(verifier_keys.c.public_key).where(verifier_keys.c.key_id == envelope.key_id)
            )
        if public is None:
            raise NotEnrolled(_("the signer's key is not enrolled"))
        record = messages.open_record(envelope)
        if record.public_key != public:
            raise BadSignature
        digest = messages.digest(envelope)
        flags = ["does_not_recompute"] if record.discrepancy() else []
        receipt = messages.Receipt(
            record=record.id,
            payload_sha256=digest,
            received_at=_now(),
            status="flagged" if flags else "accepted",
            flags=flags,
        )
        row = records.insert().values(
            payload_sha256=digest,
            id=record.id,
            key_id=envelope.key_id,
            number=record.number,
            verdict=record.verdict,
            simulated=record.simulated,
            status=receipt.status,
            envelope=content,
            receipt=Envelope.sign(messages.RECEIPT, messages.payload_of(receipt), self._key).to_bytes(),
        )
        with contextlib.suppress(IntegrityError), self.engine.begin() as db:
            db.execute(row)
        with self.engine.connect() as db:
            return bytes(
                db.execute(
                    sa.select(records.c.receipt).where(records.c.payload_sha256 == digest)
                ).scalar_one()
            )


def _server_key(path: Path) -> Ed25519PrivateKey:
    """Linking a finished file into place lets two processes start at once and still agree on one key."""
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as file, contextlib.suppress(FileExistsError):
            file.write(keys.encode(Ed25519PrivateKey.generate().private_bytes_raw()))
            file.flush()
            os.fsync(file.fileno())
            os.link(file.name, path)
    return Ed25519PrivateKey.from_private_bytes(keys.decode(path.read_text().strip()))


def _code_digest(code: str) -> str:
    return hashlib.sha256("".join(filter(str.isalnum, code.upper())).encode()).hexdigest()


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)
