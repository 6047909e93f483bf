"""Verifiers' keys: how one becomes known, passes its place to another, or loses it."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

import sqlalchemy as sa

from fieldtool.errors import FieldtoolError, InputError, shortened
from fieldtool.language import N_, _
from sync import codes, keys
from sync.envelope import BadSignature
from sync.headquarters import audit, feed
from sync.headquarters.database import Row, now, storable
from sync.headquarters.tables import invitations, verifier_keys, vouched
from sync.messages import Admission, Consent, Enrolment, Succession
from sync.parcels import Colleague, Credentials, Update

CODE_LIFE = timedelta(days=14)
STATE_NAMES = {
    "active": N_("in use"),
    "retired": N_("replaced"),
    "revoked": N_("revoked"),
    "unconfirmed": N_("needs a new code"),  # It succeeds a key that had no right to name a successor.
}
DISTRUSTED = ("revoked", "unconfirmed")


class NotAllowed(FieldtoolError):
    pass


def find(db: sa.Connection, key_id: str) -> Row | None:
    return db.execute(verifier_keys.select().where(verifier_keys.c.key_id == storable(key_id))).first()


def every_key(db: sa.Connection) -> Sequence[Row]:
    return db.execute(verifier_keys.select().order_by(*verifier_keys.c["name", "enrolled_at"])).all()


def owners(known: Sequence[Row]) -> dict[str, str]:
    """For each key, the first of those that it follows in succession."""
    earlier = {key.key_id: key.succeeds for key in known}

    def first(key_id: str) -> str:
        return first(earlier[key_id]) if earlier[key_id] else key_id

    return {key_id: first(key_id) for key_id in earlier}


def open_invitations(db: sa.Connection) -> Sequence[Row]:
    unused = invitations.c.used_by.is_(None) & (invitations.c.expires_at > now())
    return db.execute(invitations.select().where(unused).order_by(invitations.c.expires_at)).all()


def invite(db: sa.Connection, actor: str, name: str, headquarters_key: str) -> str:
    """A one-time code. Only its hash is kept."""
    if not (name := storable(name.strip(), 200)):
        raise InputError(_("Say whom the code is for"))
    code = codes.new_code(headquarters_key)
    db.execute(
        invitations.insert().values(code_sha256=_hashed(code), name=name, expires_at=now() + CODE_LIFE)
    )
    audit.log(db, actor, "invite", name)
    return code


def enrol(db: sa.Connection, request: Enrolment) -> Admission:
    """The same key may repeat its request, since the answer can be lost."""
    key_id, this_code = keys.key_id(request.public_key), invitations.c.code_sha256 == _hashed(request.code)
    invitation, key = db.execute(invitations.select().where(this_code)).first(), find(db, key_id)
    is_fresh = invitation and invitation.used_by is None and invitation.expires_at > now()
    if not invitation or not (is_fresh or invitation.used_by == key_id):
        raise NotAllowed(_("the code is wrong, used or expired"))
    if key and key.state in ("revoked", "retired"):
        raise NotAllowed(_("this key is no longer in use; make another with fieldtool key rotate"))
    if is_fresh:
        db.execute(invitations.update().where(this_code).values(used_by=key_id))
        _put(db, request.public_key, "active", invited_as=invitation.name, **_names(request))
        audit.log(db, request.verifier.name, "enrol", keys.fingerprint(request.public_key), invitation.name)
    return Admission(admitted_key=request.public_key, verifier=request.verifier, enrolled_at=now())


def learn(db: sa.Connection, credentials: Credentials, headquarters_key: str) -> None:
    """Papers that prove nothing here, such as another headquarters', are passed over."""
    for packed in credentials.admissions:
        with suppress(BadSignature, InputError):
            _reinstate(db, Admission.opened(packed, headquarters_key))
    for packed in credentials.successions:
        with suppress(BadSignature, InputError):
            _succeed(db, Succession.opened(packed))


def revoke(db: sa.Connection, actor: str, name: str, reason: str) -> list[Row]:
    """`name` is the start of a key's id or fingerprint. Its successors go too, as a thief could name one."""
    start = "".join(name.lower().split())
    found = [key for key in every_key(db) if len(start) >= 8 and key.key_id.startswith(start)]
    if len(found) != 1:
        raise InputError(_("There is no key “{name}”; see fieldtool hq keys", name=shortened(name)))
    if not reason.strip():
        raise InputError(_("Give a reason"))
    for key in found:  # The list grows as it is walked.
        _put(db, key.public_key, "revoked", reason=storable(reason))
        audit.log(db, actor, "revoke", keys.fingerprint(key.public_key), reason)
        found += db.execute(verifier_keys.select().where(verifier_keys.c.succeeds == key.key_id)).all()
    return found


def note_contact(db: sa.Connection, key_id: str, clock_ahead: timedelta | None) -> None:
    ahead = None if clock_ahead is None else round(clock_ahead.total_seconds())
    db.execute(
        verifier_keys.update()
        .where(verifier_keys.c.key_id == key_id)
        .values(seen_at=now(), clock_ahead_s=ahead)
    )


def _reinstate(db: sa.Connection, admission: Admission) -> None:
    public, names = admission.admitted_key, _names(admission)
    if not find(db, keys.key_id(public)):
        _put(db, public, "active", invited_as=names["name"], enrolled_at=admission.enrolled_at, **names)
        audit.log(db, admission.verifier.name, "reinstate", keys.fingerprint(public))


def _succeed(db: sa.Connection, succession: Succession) -> None:
    consent, old = Consent.opened(succession.consent), find(db, keys.key_id(succession.public_key))
    if not old or consent.succeeds != succession.public_key:
        return
    if old.state == "active":
        _put(db, old.public_key, "retired")
        if digests := {storable(digest) for digest in succession.records}:
            db.execute(vouched.insert(), [{"key_id": old.key_id, "digest": each} for each in digests])
    if not find(db, keys.key_id(consent.public_key)):
        inherited = {name: getattr(old, name) for name in ("name", "organisation", "invited_as")}
        state = "active" if old.state == "active" else "unconfirmed"
        _put(db, consent.public_key, state, succeeds=old.key_id, **inherited)
        audit.log(
            db, old.name, "rotate", keys.fingerprint(consent.public_key), keys.fingerprint(old.public_key)
        )


def _put(db: sa.Connection, public: str, state: str, **values: Any) -> None:
    key_id = keys.key_id(public)
    if known := find(db, key_id):
        db.execute(
            verifier_keys.update().where(verifier_keys.c.key_id == key_id).values(state=state, **values)
        )
    else:
        row = {"key_id": key_id, "public_key": public, "state": state, "enrolled_at": now()}
        db.execute(verifier_keys.insert(), row | values)
    name = values["name"] if "name" in values or not known else known.name
    feed.publish(db, [Update(colleague=Colleague(public_key=public, name=name, revoked=state in DISTRUSTED))])


def _names(message: Enrolment | Admission) -> dict[str, Any]:
    return {"name": message.verifier.name, "organisation": message.verifier.organisation}


def _hashed(code: str) -> str:
    return hashlib.sha256(codes.tidied(code).encode()).hexdigest()
