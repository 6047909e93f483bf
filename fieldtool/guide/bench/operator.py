"""The person at the bench, as the running bench sees them."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fieldtool.errors import FieldtoolError
from fieldtool.fields import Table
from fieldtool.language import _

Values = Mapping[str, Any]


class Paused(FieldtoolError):
    def __init__(self) -> None:
        super().__init__(_("Paused. The checks made so far are kept."))


@dataclass(frozen=True, eq=False)
class Request:
    """Something to do, or with `model`, something to read off a display and type."""

    heading: str
    lines: Sequence[str] = ()
    model: type[Table] | None = None
    accept: Callable[[Values], dict[str, float]] = lambda typed: {}  # Raises InputError.
    offered: Values | None = None  # What the form starts with.


class Operator:
    """The bench runs on one thread and waits here; a screen, on another, looks at `request` and answers it.

    `changed` is called whenever there is something new to show. It must not wait, but it may answer.
    """

    def __init__(self, changed: Callable[["Operator"], object]) -> None:
        self._changed = changed
        self._turn = threading.Condition()
        self.request: Request | None = None
        self.activity = ""
        self._answer: dict[str, float] = {}
        self._paused = self._gone = False

    # For the bench

    def ask(self, request: Request) -> dict[str, float]:
        with self._turn:
            self.wait(0)
            self.request = request
        self._announce()
        with self._turn:
            self._turn.wait_for(lambda: self.request is None or self._paused)
            unanswered, self.request = self.request, None
        if unanswered:
            self._announce()
            raise Paused
        return self._answer

    def tell(self, heading: str, lines: Sequence[str]) -> None:
        self.ask(Request(heading, lines))

    def report(self, activity: str) -> None:
        self.activity = activity
        self._announce()

    def wait(self, seconds: float) -> None:
        with self._turn:
            if self._turn.wait_for(lambda: self._paused, seconds):
                raise Paused

    def wind_up(self) -> None:
        """Making the bench safe may need hands too, so requests are heard again unless nobody is there."""
        with self._turn:
            self._paused = self._gone

    def _announce(self) -> None:
        if not self._gone:
            self._changed(self)

    # For the screen

    def answer(self, request: Request, typed: Values | None = None) -> None:
        values = request.accept(typed or {})
        with self._turn:
            if self.request is request:
                self.request, self._answer = None, values
                self._turn.notify_all()

    def pause(self) -> None:
        with self._turn:
            self._paused = True
            self._turn.notify_all()

    def leave(self) -> None:
        self._gone = True
        self.pause()
