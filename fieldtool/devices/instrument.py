"""An instrument to rely on: only confirmed points are read or written, and each write is journalled."""

import math
import threading
from collections.abc import Callable, Iterable
from typing import Self, TypeVar

from fieldtool.devices.connection import LOGINS, Connection
from fieldtool.devices.errors import LinkError, Unusable
from fieldtool.devices.ledger import Ledger, Override
from fieldtool.devices.links.coding import Value
from fieldtool.devices.links.modbus import ModbusLink
from fieldtool.devices.liveness import Liveness
from fieldtool.devices.login import Login
from fieldtool.devices.recognition import Recognition
from fieldtool.devices.writing import Writer
from fieldtool.language import N_, _

T = TypeVar("T")
UNCONFIRMED = N_("{name} is not confirmed for this instrument: press F7 on its connection form")
ATTEMPTS = 3  # For reads. A write has one.


class Instrument:
    """Values are in the units that the points' names promise. Safe to share between threads.

    As a context manager, it restores its overrides however the block ends, and frees the port.
    """

    def __init__(
        self, connection: Connection, ledger: Ledger, passwords: dict[str, str], overriding: set["Instrument"]
    ) -> None:
        """`passwords` and `overriding` are shared with the other instruments of this program."""
        self.connection, self.profile, self.settings = connection, connection.profile, connection.settings
        self._ledger, self._overriding, self._identity = ledger, overriding, self.settings.identity()
        self._writer = Writer(connection, ledger, self._stored)
        self.recognition = Recognition(connection, ledger)
        self._liveness = Liveness()
        self._login = Login(self._identity, passwords, self._log_in)
        self._lock = threading.RLock()

    @property
    def source(self) -> str:
        """How a reading remembers where it came from."""
        return "simulator" if self.recognition.simulated else "modbus"

    # Trust

    def is_mapped(self, name: str) -> bool:
        return name in self.profile.points and self.profile.points[name].mapped

    def has(self, name: str) -> bool:
        """Whether the point is mapped, and confirmed for this instrument as it is mapped now."""
        return self.is_mapped(name) and self.recognition.confirmed.get(name) == self.connection.meaning(name)

    def require(self, *names: str) -> None:
        for name in names:
            if not self.is_mapped(name):
                raise Unusable(_("The profile does not map {name}: add it, or use the keyboard", name=name))
            if not self.has(name):
                raise Unusable(_(UNCONFIRMED, name=name))

    def confirm(self, *names: str, seen: str = "") -> None:
        """The verifier vouches for these points. `seen` is what they were shown."""
        self.recognition.confirm({name: self.connection.meaning(name) for name in names}, seen)

    def withdraw(self, name: str) -> None:
        self.recognition.withdraw(name)

    # Reading

    def read(self, *names: str, attempts: int = ATTEMPTS) -> dict[str, float]:
        """Finite numbers only. A point that holds its mark for "not fitted" is left out."""
        self.require(*names)
        return self._patiently(lambda: self._numbers(self.connection.read(names)), attempts)

    def value(self, name: str) -> float:
        if name not in (values := self.read(name)):
            raise LinkError(_("{name} has no value: check that its transmitter is fitted", name=name))
        return values[name]

    def text(self, name: str) -> str:
        self.require(name)
        value = self._stored(name)
        return value if isinstance(value, str) else f"{value:.12g}"

    def read_bytes(self, address: int, quantity: int, size: int) -> bytes:
        """For records that are not points, such as archives. The caller answers for their layout."""
        link = self.connection.link
        assert isinstance(link, ModbusLink)
        return self._patiently(lambda: link.read_bytes(address, quantity, size), ATTEMPTS)

    def peek(self, names: Iterable[str]) -> dict[str, Value]:
        """Stored values, confirmed or not. They are for the verifier's eyes, never for a protocol."""
        return self._patiently(lambda: self.connection.read(names), 1)

    # Writing

    def write(self, name: str, value: Value) -> None:
        """Sent once. A setting is read back; a command that gets no reply raises Unacknowledged."""
        with self._lock:
            self._send(name, self._to_store(name, value))

    def command(self, name: str) -> None:
        self.write(name, 1)

    def override(self, name: str, value: Value, back_to: Value | None = None) -> None:
        """A write that `restore` undoes, even after a crash: to `back_to`, or to the value found there."""
        with self._lock:
            stored = self._to_store(name, value)
            if back_to is not None:
                original = self._to_store(name, back_to)
            elif self.connection.is_readable(name):
                original = self.connection.link.as_stored(name, self._stored(name))
            else:
                raise Unusable(_("{name} cannot be read, so it could not be restored", name=name))
            self._overriding.add(self)
            self._ledger.hold(Override(self.settings, name, original, self.connection.meaning(name)))
            self._send(name, stored)

    def overrides(self) -> list[Override]:
        return [each for each in self._ledger.overrides() if each.settings.identity() == self._identity]

    def restore(self) -> None:
        """Undo the overrides, the latest first. Those that fail stay in the ledger, to be offered again."""
        failed: dict[str, LinkError] = {}
        with self._lock:
            for each in self.overrides():
                try:
                    self._put_back(each)
                except LinkError as error:
                    failed[each.point] = error
        if failed:
            cause = next(iter(failed.values()))
            raise LinkError(_("Still overridden: {names}. {cause}", names=", ".join(failed), cause=cause))
        self._overriding.discard(self)

    def log_in(self, password: str) -> None:
        """The password is kept in memory only, to log in again when the instrument forgets us."""
        with self._lock:
            self._login.give(password)

    def close(self) -> None:
        with self._lock:
            self.connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.restore()
        finally:
            self.close()

    def _put_back(self, override: Override) -> None:
        name = override.point
        self._require_writable(name)
        if override.meaning != self.connection.meaning(name):
            raise Unusable(_("The profile has changed since; restore it on the instrument's panel"))
        # An override that a write protection refused needs no undoing, and undoing would be refused too.
        is_setting = self.profile.points[name].access == "write" and self.connection.is_readable(name)
        if not (is_setting and self._stored(name) == override.original):
            self._send(name, override.original)
        self._ledger.release(override)

    def _numbers(self, stored: dict[str, Value]) -> dict[str, float]:
        numbers = {}
        for name, value in stored.items():
            point = self.profile.points[name]
            if isinstance(value, str) or not math.isfinite(value):
                raise LinkError(_("{name} is not a number: check its transmitter and its type", name=name))
            if value != point.absent:
                self._liveness.check(name, value, point.frozen_after_s)
                numbers[name] = self.connection.conversions[name].from_stored(value)
        return numbers

    def _stored(self, name: str) -> Value:
        return self._patiently(lambda: self.connection.read([name])[name], ATTEMPTS)

    def _require_writable(self, name: str) -> None:
        self.require(name)
        if self.profile.points[name].access == "read":
            raise Unusable(_("The profile marks {name} as read only", name=name))

    def _to_store(self, name: str, value: Value) -> Value:
        self._require_writable(name)
        stored = (
            value if isinstance(value, str) else self.connection.conversions[name].to_stored(float(value))
        )
        return self.connection.link.as_stored(name, stored)

    def _send(self, name: str, stored: Value) -> None:
        self._recognised(lambda: self._writer.write(name, stored))

    def _patiently(self, read: Callable[[], T], attempts: int) -> T:
        with self._lock:
            for _attempt in range(attempts - 1):
                try:
                    return self._recognised(read)
                except LinkError as error:
                    if error.lasting:
                        raise
            return self._recognised(read)

    def _recognised(self, action: Callable[[], T]) -> T:
        def checked() -> T:
            self.recognition.check()
            return action()

        try:
            return self._login.around(checked)
        except LinkError:
            self.recognition.doubt()
            raise

    def _log_in(self, password: str) -> None:
        by_number, by_text = LOGINS
        is_number = password.isascii() and password.isdigit()
        name = by_number if is_number and (self.has(by_number) or not self.has(by_text)) else by_text
        self._require_writable(name)
        stored = self.connection.link.as_stored(name, float(password) if name == by_number else password)
        self._writer.write_secret(name, stored)
