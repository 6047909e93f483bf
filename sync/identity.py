"""The verifier who works at this laptop, and the keys that it knows."""

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from pydantic import BaseModel

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.language import _
from fieldtool.procedures.particulars import Verifier
from storage import Store
from sync import keys

SHORTEST_PASSPHRASE = 8


class Identity(BaseModel):
    verifier: Verifier
    key: keys.SealedKey


def identity_of(store: Store) -> Identity | None:
    stored = store.settings.get("identity")
    return Identity.model_validate(stored) if stored else None


def require_identity(store: Store) -> Identity:
    if identity := identity_of(store):
        return identity
    raise FieldtoolError(_("This laptop has no verifier yet; run fieldtool once to make a key"))


def create_identity(store: Store, verifier: Verifier, passphrase: str) -> Identity:
    identity = Identity(verifier=verifier, key=keys.SealedKey.seal(Ed25519PrivateKey.generate(), passphrase))
    with store.database.writing():
        if identity_of(store):
            raise FieldtoolError(_("This laptop already has a verifier"))
        store.settings.put("identity", identity.model_dump(mode="json"))
    return identity


def update_verifier(store: Store, verifier: Verifier) -> None:
    changed = require_identity(store).model_copy(update={"verifier": verifier})
    store.settings.put("identity", changed.model_dump(mode="json"))


def known_keys(store: Store) -> dict[str, str]:
    """The owners' names, by key id."""
    known: dict[str, str] = store.settings.get("trusted_keys") or {}
    if identity := identity_of(store):
        known[keys.key_id(identity.key.public)] = identity.verifier.name
    return known


def trust(store: Store, public: str, name: str) -> None:
    try:
        keys.public_key(public)
    except ValueError:
        raise InputError(_("This is not a public key; its owner sees it in fieldtool key show")) from None
    with store.database.writing():
        store.settings.put(
            "trusted_keys", (store.settings.get("trusted_keys") or {}) | {keys.key_id(public): name}
        )
