"""A write: journalled with the old value before it goes, sent once, and read back."""

import math
from collections.abc import Callable

from fieldtool.devices.connection import Connection
from fieldtool.devices.errors import LinkError, Refused, Unacknowledged
from fieldtool.devices.ledger import Ledger
from fieldtool.devices.links.coding import Value
from fieldtool.language import _

TEXT_TOLERANCE = 1e-5  # An instrument that answers in text rounds to its own digits.


class Writer:
    def __init__(self, connection: Connection, ledger: Ledger, read: Callable[[str], Value]) -> None:
        self._connection, self._ledger, self._read = connection, ledger, read
        self._identity = connection.settings.identity()

    def write(self, name: str, value: Value) -> None:
        is_command = self._connection.profile.points[name].access == "command"
        # Reading first also shows that an instrument is there, and not just an adapter's echo.
        old = self._state(name, is_command)
        number = self._ledger.begin_write(self._identity, name, old, value)
        lost = self._send(number, name, value)
        try:
            found = None if old is None else self._read(name)
        except LinkError as error:
            found, lost = None, lost or (None if is_command else error)
        # A command's point clears itself, so what is read back is kept but proves nothing.
        if found is not None and not is_command:
            self._judge(number, name, value, found)
            return
        self._ledger.end_write(number, "unknown" if lost else "done", found)
        if lost:
            text = _(
                "{name} was sent once and may have acted: check the instrument. {cause}",
                name=name,
                cause=lost,
            )
            raise Unacknowledged(text)

    def write_secret(self, name: str, value: Value) -> None:
        number = self._ledger.begin_write(self._identity, name, None, "***")
        with self._connection.line.in_secret():
            lost = self._send(number, name, value)
        self._ledger.end_write(number, "unknown" if lost else "done", None)
        if lost:
            raise lost

    def _state(self, name: str, is_command: bool) -> Value | None:
        try:
            return self._read(name) if self._connection.is_readable(name) else None
        except Refused as refusal:
            if is_command and refusal.lasting:  # Some commands can only be written.
                return None
            raise

    def _send(self, number: int, name: str, value: Value) -> LinkError | None:
        """Returns what kept the acknowledgement from us, if anything did."""
        try:
            self._connection.link.write(name, value)
        except Refused:
            self._ledger.end_write(number, "refused", None)
            raise
        except LinkError as error:
            return error
        return None

    def _judge(self, number: int, name: str, value: Value, found: Value) -> None:
        agrees = found == value
        if not (self._connection.settings.is_modbus or isinstance(found, str) or isinstance(value, str)):
            agrees = math.isclose(found, value, rel_tol=TEXT_TOLERANCE)
        self._ledger.end_write(number, "done" if agrees else "differs", found)
        if not agrees:
            raise LinkError(
                _(
                    "{name} holds {found} after {value} was written: check the link and the write protection",
                    name=name,
                    found=found,
                    value=value,
                )
            )
