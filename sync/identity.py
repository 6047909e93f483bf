"""The verifier who works at this laptop, and the keys that it knows."""

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from pydantic import BaseModel

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.language import _
from fieldtool.procedures.particulars import Verifier
from storage import Store
from sync import keys
from sync.envelope import Packed
from sync.messages import Consent, Pass, Succession
from sync.parcels import Colleague

SHORTEST_PASSPHRASE = 8


class Identity(BaseModel):
    verifier: Verifier
    key: keys.SealedKey
    reading_pass: Packed
    former_keys: list[str] = []  # Public. Their private halves are gone.
    successions: list[Packed] = []

    @property
    def key_id(self) -> str:
        return keys.key_id(self.key.public)

    def public_keys(self) -> list[str]:
        return [*self.former_keys, self.key.public]


def identity_of(store: Store) -> Identity | None:
    stored = store.settings.get("identity")
    return Identity.model_validate(stored) if stored else None


def require_identity(store: Store) -> Identity:
    if identity := identity_of(store):
        return identity
    raise FieldtoolError(_("This laptop has no verifier yet; run fieldtool once to make a key"))


def create_identity(store: Store, verifier: Verifier, passphrase: str) -> Identity:
    identity = _holding(Ed25519PrivateKey.generate(), verifier, passphrase)
    with store.database.writing():
        if identity_of(store):
            raise FieldtoolError(_("This laptop already has a verifier"))
        _save(store, identity)
    return identity


def update_verifier(store: Store, verifier: Verifier) -> None:
    with store.database.writing():
        _save(store, require_identity(store).model_copy(update={"verifier": verifier}))


def rotate_key(store: Store, passphrase: str | None, new_passphrase: str) -> Identity:
    """Works offline. Without the old passphrase nothing vouches for the new key, so it must be enrolled."""
    if len(new_passphrase) < SHORTEST_PASSPHRASE:
        raise InputError(_("The new passphrase needs at least {count} characters", count=SHORTEST_PASSPHRASE))
    key = Ed25519PrivateKey.generate()
    with store.database.writing():
        old = require_identity(store)
        new = _holding(key, old.verifier, new_passphrase)
        new.former_keys, new.successions = old.public_keys(), old.successions
        if passphrase is not None:
            consent = Consent(public_key=new.key.public, succeeds=old.key.public)
            succession = Succession(
                public_key=old.key.public,
                consent=Packed.of(consent.signed(key)),
                records=store.records.digests_signed_by(old.key_id),
            )
            new.successions.append(Packed.of(succession.signed(old.key.open(passphrase))))
        _save(store, new)
    return new


def known_keys(store: Store) -> dict[str, Colleague]:
    """By key id: the verifier's own, those trusted by hand, and those that headquarters has named."""
    known = _colleagues(store)
    if identity := identity_of(store):
        for public in identity.public_keys():
            own = Colleague(public_key=public, name=identity.verifier.name, revoked=False)
            known.setdefault(keys.key_id(public), own)
    return known


def trust(store: Store, public: str, name: str) -> None:
    try:
        keys.public_key(public)
    except ValueError:
        raise InputError(_("This is not a public key; its owner sees it in fieldtool key show")) from None
    remember(store, [Colleague(public_key=public, name=name, revoked=False)])


def remember(store: Store, colleagues: list[Colleague]) -> None:
    with store.database.writing():
        known = _colleagues(store) | {keys.key_id(each.public_key): each for each in colleagues}
        store.settings.put("colleagues", [each.plain() for each in known.values()])


def _colleagues(store: Store) -> dict[str, Colleague]:
    colleagues = map(Colleague.model_validate, store.settings.get("colleagues") or [])
    return {keys.key_id(each.public_key): each for each in colleagues}


def _holding(key: Ed25519PrivateKey, verifier: Verifier, passphrase: str) -> Identity:
    reading_pass = Packed.of(Pass(public_key=keys.public_text(key)).signed(key))
    return Identity(verifier=verifier, key=keys.SealedKey.seal(key, passphrase), reading_pass=reading_pass)


def _save(store: Store, identity: Identity) -> None:
    store.settings.put("identity", identity.model_dump(mode="json"))
