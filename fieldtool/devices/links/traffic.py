"""The latest frames on all links, to look at or to send to support."""

from collections import deque
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from fieldtool import __version__
from fieldtool.folders import write_whole

MOST_KEPT = 5000
SENT, RECEIVED, DROPPED, REMARK = ">", "<", "x", "!"


class Event(NamedTuple):
    at: datetime
    place: str
    mark: str
    text: str

    def line(self) -> str:
        return f"{self.at:%H:%M:%S}.{self.at.microsecond // 1000:03} {self.mark} {self.text}"


class Traffic:
    """Safe to share between threads."""

    def __init__(self) -> None:
        self._events: deque[Event] = deque(maxlen=MOST_KEPT)

    def add(self, place: str, mark: str, text: str) -> None:
        self._events.append(Event(datetime.now().astimezone(), place, mark, text))

    def lines(self, most: int = MOST_KEPT) -> list[str]:
        """A link is named wherever the traffic passes to it from another."""
        lines, place = [], None
        for event in list(self._events.copy())[-most:]:
            if event.place != place:
                place = event.place
                lines.append(f"{event.at:%Y-%m-%d} {place}")
            lines.append(event.line())
        return lines

    def save(self, path: Path) -> None:
        write_whole(path, "\n".join([f"fieldtool {__version__}", *self.lines(), ""]).encode())
