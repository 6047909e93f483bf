"""Logs in to an instrument that wants a password, and again whenever it forgets us."""

from collections.abc import Callable
from typing import TypeVar

from fieldtool.devices.errors import NO_PERMISSION, Refused

T = TypeVar("T")


class Login:
    def __init__(self, identity: str, passwords: dict[str, str], send: Callable[[str], None]) -> None:
        """`passwords` is shared by all links, and is never on disk."""
        self._identity, self._passwords, self._send = identity, passwords, send
        self._stands = False

    def give(self, password: str) -> None:
        self._passwords.pop(self._identity, None)
        self._send(password)
        self._passwords[self._identity], self._stands = password, True

    def around(self, action: Callable[[], T]) -> T:
        """A password that does not help is dropped, since trying it at every poll might lock the account."""
        is_fresh = not self._stands
        try:
            if is_fresh and (password := self._passwords.get(self._identity)):
                self._send(password)
                self._stands = True
            return action()
        except Refused as refusal:
            if refusal.code == NO_PERMISSION:
                self._stands = False
                if is_fresh:
                    self._passwords.pop(self._identity, None)
            raise
