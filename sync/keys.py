"""Ed25519 keys: their names, and their keeping under a passphrase."""

import base64
import hashlib
import os
import unicodedata

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt
from pydantic import BaseModel

from fieldtool.errors import InputError
from fieldtool.language import _

COST = 2**16  # scrypt's N: 64 MB and about a fifth of a second for each guess.


def encode(data: bytes) -> str:
    return base64.b64encode(data).decode()


def decode(text: str) -> bytes:
    """Either alphabet, as DSSE requires. Raises ValueError."""
    return base64.b64decode(text.replace("-", "+").replace("_", "/"), validate=True)


def public_text(key: Ed25519PrivateKey) -> str:
    return encode(key.public_key().public_bytes_raw())


def public_key(text: str) -> Ed25519PublicKey:
    return Ed25519PublicKey.from_public_bytes(decode(text))


def key_id(public: str) -> str:
    return hashlib.sha256(decode(public)).hexdigest()


def fingerprint(public: str) -> str:
    """128 bits of the key's id, grouped to be read aloud."""
    digits = key_id(public).upper()
    return " ".join(digits[start : start + 4] for start in range(0, 32, 4))


class SealedKey(BaseModel):
    """A private key under AES-256-GCM, whose own key scrypt derives from a passphrase."""

    public: str
    salt: str
    cost: int
    sealed: str = ""

    @classmethod
    def seal(cls, key: Ed25519PrivateKey, passphrase: str, cost: int | None = None) -> "SealedKey":
        empty = cls(public=public_text(key), salt=encode(os.urandom(16)), cost=cost or COST)
        nonce = os.urandom(12)
        sealed = nonce + empty._cipher(passphrase).encrypt(
            nonce, key.private_bytes_raw(), empty.public.encode()
        )
        return empty.model_copy(update={"sealed": encode(sealed)})

    def open(self, passphrase: str) -> Ed25519PrivateKey:
        sealed = decode(self.sealed)
        try:
            private = self._cipher(passphrase).decrypt(sealed[:12], sealed[12:], self.public.encode())
        except InvalidTag:
            raise InputError(
                _("Wrong passphrase; check the keyboard layout and Caps Lock"), "passphrase"
            ) from None
        return Ed25519PrivateKey.from_private_bytes(private)

    def _cipher(self, passphrase: str) -> AESGCM:
        secret = unicodedata.normalize("NFC", passphrase).encode(errors="surrogateescape")
        return AESGCM(Scrypt(decode(self.salt), length=32, n=self.cost, r=8, p=1).derive(secret))
