"""One-time codes. Half is a secret; half names headquarters' key, so that no impostor's can be pinned."""

import secrets

from fieldtool.errors import InputError
from fieldtool.language import _
from sync import keys

ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # Nothing that reads as another character.
HALF = 12  # 59 bits.
AS_LATIN = str.maketrans("АВСЕНКМРТХУ", "ABCEHKMPTXY")


def new_code(headquarters_key: str) -> str:
    letters = "".join(secrets.choice(ALPHABET) for _place in range(HALF)) + _mark(headquarters_key)
    return "-".join(letters[start : start + 4] for start in range(0, len(letters), 4))


def tidied(code: str) -> str:
    """Case, dashes, spaces and Cyrillic look-alikes make no difference."""
    letters = "".join(filter(str.isalnum, code.upper().translate(AS_LATIN)))
    if len(letters) != 2 * HALF or set(letters) - set(ALPHABET):
        raise InputError(
            _("A code is six groups of four Latin letters or digits, without 0, 1, I, L or O"), "code"
        )
    return letters


def names(code: str, headquarters_key: str) -> bool:
    return tidied(code)[HALF:] == _mark(headquarters_key)


def _mark(public: str) -> str:
    number, base = int(keys.key_id(public), 16), len(ALPHABET)
    return "".join(ALPHABET[number // base**place % base] for place in range(HALF))
