"""Failures that the user can act on. Each is shown as one line, never as a traceback."""


class FieldtoolError(Exception):
    """Its text names the cause, in the user's language."""


class InputError(FieldtoolError):
    """A value or file that cannot be used. `field` lets a form put the cursor on it."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


def one_line(error: FieldtoolError | OSError) -> str:
    text = str(error)
    if isinstance(error, OSError) and error.strerror:
        text = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return "".join(char if char.isprintable() else " " for char in text)


def shortened(value: object, longest: int = 40) -> str:
    """A value made safe to quote within one line of a terminal."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[: longest + 1])
    return text if len(text) <= longest else text[: longest - 1] + "…"
