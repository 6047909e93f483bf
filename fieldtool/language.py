"""Russian and English. Messages are written in English; locale/ru/*.po translate them."""

import gettext
import io
import locale
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cache
from pathlib import Path

from fieldtool.folders import cache_folder, cached

LANGUAGES = ("en", "ru")
DOMAIN = "fieldtool"
CATALOGUES = Path(__file__).parent / "locale"

_chosen = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def choose(language: str) -> None:
    """Set the language of the whole process."""
    global _chosen
    _chosen = language


def current() -> str:
    return _override.get() or _chosen


def from_environment() -> str:
    names = ("FIELDTOOL_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
    setting = next(filter(None, map(os.environ.get, names)), None) or locale.getlocale()[0] or ""
    return "ru" if setting.lower().startswith("ru") else "en"


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Use another language for a while: legal papers are Russian whatever the screen speaks."""
    token = _override.set(language)
    try:
        yield
    finally:
        _override.reset(token)


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its {names}."""
    text = _translations(current()).gettext(message) if message else ""
    return text.format(**values) if values else text


def N_(message: str) -> str:
    """Mark a message for translation where it is declared; `_` translates it where it is shown."""
    return message


def written(value: Decimal | float) -> str:
    """A number with all its digits, no exponent, and the language's decimal mark."""
    exact = value if isinstance(value, Decimal) else Decimal(repr(value)).normalize()
    text = format(exact, "f")
    return text.replace(".", ",") if current() == "ru" else text


def lend_to_libraries() -> None:
    """click asks the standard gettext for its own words, so point that at our catalogue."""
    os.environ["LANGUAGE"] = current()
    if current() != "en":
        gettext.bindtextdomain(gettext.textdomain(DOMAIN), cache_folder() / _compiled(current())[0])


@cache
def _translations(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    return gettext.GNUTranslations(io.BytesIO(_compiled(language)[1]))


@cache
def _compiled(language: str) -> tuple[str, bytes]:
    """The catalogue's folder within the cache, and its content."""
    sources = [path.read_bytes() for path in sorted((CATALOGUES / language).glob("*.po"))]
    whole = b"".join(sources)
    folder = f"locale-{zlib.crc32(whole):08x}-{len(whole)}"
    return folder, cached(f"{folder}/{language}/LC_MESSAGES/{DOMAIN}.mo", lambda: _compile(language, sources))


def _compile(language: str, sources: list[bytes]) -> bytes:
    """Compiling on first use means that no build step can leave a stale translation."""
    from babel.messages import Catalog, mofile, pofile

    merged = Catalog(language, fuzzy=False)
    for source in sources:
        for message in pofile.read_po(io.BytesIO(source)):
            if message.id:
                merged.add(message.id, message.string)
    compiled = io.BytesIO()
    mofile.write_mo(compiled, merged)
    return compiled.getvalue()
