"""Notices a measured value that has stopped moving."""

import time
from dataclasses import dataclass

from fieldtool.devices.errors import LinkError
from fieldtool.language import _

FEWEST_READINGS = 4  # Two equal readings an hour apart prove nothing.


@dataclass
class _Spell:
    value: float
    since: float
    readings: int = 0


class Liveness:
    def __init__(self) -> None:
        self._spells: dict[str, _Spell] = {}

    def check(self, name: str, value: float, limit_s: float | None) -> None:
        """Zero may last: that is a shut valve."""
        if limit_s is None:
            return
        now, spell = time.monotonic(), self._spells.get(name)
        if not spell or spell.value != value:
            spell = self._spells[name] = _Spell(value, now)
        spell.readings += 1
        if value and spell.readings >= FEWEST_READINGS and now - spell.since > limit_s:
            raise LinkError(
                _("{name} is frozen: check its transmitter, and that it is not overridden", name=name)
            )
