"""From a file, or a paste, to its text."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import BinaryIO

from fieldtool.errors import InputError, cause_of
from fieldtool.importing.encodings import encoding_of
from fieldtool.language import _

LARGEST_FILE = 20 * 2**20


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
        raise InputError(_("cannot be read: {cause}", cause=cause_of(error))) from None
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
    encoding = encoding_of(content)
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


def blaming(*sources: Source | None) -> AbstractContextManager[None]:
    """Name the files in any error about their content."""
    names = (_("pasted text") if isinstance(each, str) else str(each) for each in sources if each is not None)
    return blaming_part(" + ".join(names))


@contextmanager
def blaming_part(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
