"""From a file to its text."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from fieldtool.errors import InputError
from fieldtool.language import _

LARGEST_FILE = 20 * 2**20
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("cp1251", "cp866", "koi8-r")
COMMON_LETTERS = "оеаинтсрвлкмдпу"  # Most of any Russian text.


Source = Path | str  # A file, or pasted text.


def content_of(source: Source) -> bytes | str:
    if isinstance(source, Path):
        return read_bytes(source)
    _require_small(len(source))
    return source


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_char_device():  # Reading a serial port would never end.
            raise InputError(_("it is a device, not a file"))
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(_("cannot be read: {cause}", cause=error.strerror)) from None
    _require_small(len(content))
    return content


def read_stream(stream: BinaryIO) -> str:
    """Text that is piped in, or pasted and ended with Ctrl+D."""
    content = stream.read(LARGEST_FILE + 1)
    _require_small(len(content))
    return decode(content)


def _require_small(size: int) -> None:
    if size > LARGEST_FILE:
        raise InputError(_("the file is larger than {size} MB", size=LARGEST_FILE // 2**20))


def decode(content: bytes) -> str:
    """UTF-8, UTF-16 or a Russian code page, with any line ends."""
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = with_plain_line_ends(error.object[: error.start].decode(encoding, "replace")).count("\n") + 1
        raise InputError(
            _("line {line} has a byte that is not {encoding} text", line=line, encoding=encoding)
        ) from None
    return with_plain_line_ends(text)


def with_plain_line_ends(text: str) -> str:
    # Ctrl-Z is how DOS programs end a file, and NUL how some loggers pad one.
    return re.sub(r"\r{0,2}\n|[\r\x85\u2028]", "\n", text.replace("\ufeff", "").rstrip("\x1a\0"))


def _encoding(content: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    if content.rstrip(b"\0").count(0) > len(content) // 8:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        if not _is_damaged_utf8(content[:65536]):
            return max(CODE_PAGES, key=lambda page: _likeness(content[:65536].decode(page, "replace")))
    return "utf-8"


def _is_damaged_utf8(content: bytes) -> bool:
    """A code page would read it without complaint, and garble every Russian name."""
    text = content.decode(errors="replace")
    return len(re.findall("[А-я]", text)) > text.count("\N{REPLACEMENT CHARACTER}")


def _likeness(text: str) -> int:
    """How much it reads as Russian: common letters, mostly small, and no box drawing."""
    letters = sum(2 * text.count(letter) + text.count(letter.upper()) for letter in COMMON_LETTERS)
    return letters - 4 * sum(
        char > "\u2200" or "\u0452" <= char <= "\u0491" or "\u0402" <= char <= "\u040f" for char in text
    )


@contextmanager
def blaming(*sources: Source | None) -> Iterator[None]:
    """Name the files in any error about their content."""
    try:
        yield
    except InputError as error:
        names = [
            _("pasted text") if isinstance(each, str) else str(each) for each in sources if each is not None
        ]
        raise InputError(f"{' + '.join(names)}: {error}") from None
