"""What every signal source can do."""

from collections.abc import Callable, Sequence
from typing import Protocol

from fieldtool.procedures.steps.bench import Signal

Wait = Callable[[float], None]  # Lets so many seconds pass. It raises if the work is paused meanwhile.


class Source(Protocol):
    def offers(self, signal: Signal) -> bool: ...

    def hold(self, signals: Sequence[Signal]) -> None:
        """Put these out until further notice."""

    def fire(self, signal: Signal, times: int) -> None:
        """Send a burst or a gate so many times, and return when the last is over."""

    def off(self) -> None:
        """Switch off whatever this driver switched on."""
