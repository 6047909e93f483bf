"""Failures that the user can act on. Each is shown as one line, never as a traceback."""

import errno

from fieldtool.language import N_, _

COMMON_CAUSES = {
    errno.ENOENT: N_("No such file or directory"),
    errno.EACCES: N_("Permission denied"),
    errno.EISDIR: N_("Is a directory"),
    errno.ENOTDIR: N_("Not a directory"),
    errno.ENOSPC: N_("No space left on device"),
    errno.EROFS: N_("Read-only file system"),
}


class FieldtoolError(Exception):
    """Its text names the cause, in the user's language."""


class InputError(FieldtoolError):
    """A value or file that cannot be used. `field` lets a form put the cursor on it."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


def cause_of(error: OSError) -> str:
    """Python leaves the system's words in English."""
    return _(COMMON_CAUSES[error.errno]) if error.errno in COMMON_CAUSES else str(error.strerror)


def one_line(error: FieldtoolError | OSError) -> str:
    text = str(error)
    if isinstance(error, OSError) and error.strerror:
        text = f"{error.filename}: {cause_of(error)}" if error.filename else cause_of(error)
    return "".join(char if char.isprintable() else " " for char in text)


def shortened(value: object, longest: int = 40) -> str:
    """A value made safe to quote within one line of a terminal."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[: longest + 1])
    return text if len(text) <= longest else text[: longest - 1] + "…"
