"""Faults to inject, on demand or at random."""

import random
import threading
from collections import Counter
from collections.abc import Iterable

LINE_FAULTS = (
    *("silence", "lost-reply", "late", "crc", "truncated"),
    *("function", "echo", "noise", "exception", "vanish"),
)
FAULTS = (*LINE_FAULTS, "nan", "frozen", "rollover", "abort")
LONGEST_FREEZE = 30  # Requests, when it comes by chance.


class Faults:
    """A line fault strikes a request, "nan" and "frozen" a read of measurements, and "abort" a launch."""

    def __init__(self, seed: int = 0, late_s: float = 1.5, vanish_s: float = 3) -> None:
        self.chances: dict[str, float] = {}  # At each opportunity.
        self.late_s, self.vanish_s = late_s, vanish_s
        self.exception_code = 4
        self.struck: Counter[str] = Counter()
        self._random, self._lock = random.Random(seed), threading.Lock()
        self._due: Counter[str] = Counter()
        self._awaiting_write: str | None = None

    def inject(self, name: str, times: int = 1) -> None:
        """For the next so many opportunities."""
        with self._lock:
            self._due[name] = times

    def inject_on_write(self, name: str) -> None:
        self._awaiting_write = name

    def clear(self) -> None:
        with self._lock:
            self._due.clear()
            self.chances = {}

    def take(self, names: Iterable[str], is_write: bool = False) -> str | None:
        """Which of these strikes now, if any does."""
        with self._lock:
            if is_write and self._awaiting_write:
                self._due[self._awaiting_write], self._awaiting_write = 1, None
            for name in names:
                if not self._due[name] and self._random.random() < self.chances.get(name, 0):
                    self._due[name] = self._random.randint(1, LONGEST_FREEZE) if name == "frozen" else 1
                if self._due[name]:
                    self._due[name] -= 1
                    self.struck[name] += 1
                    return name
            return None

    def noise(self) -> bytes:
        with self._lock:
            return b"\xfe" + self._random.randbytes(self._random.randint(1, 8))
