"""What must outlive the program: confirmed points, every write, and overrides not yet restored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

from fieldtool.devices.links.coding import Value
from fieldtool.devices.settings import LinkSettings
from fieldtool.language import N_

Outcome = Literal["done", "refused", "differs", "unknown", "by hand"]
OUTCOMES = {
    "done": N_("carried out"),
    "refused": N_("refused by it"),
    "differs": N_("not taken"),
    "unknown": N_("no reply"),
    "by hand": N_("on the panel"),
    None: N_("cut off"),
}


@dataclass(frozen=True)
class Override:
    settings: LinkSettings
    point: str
    original: Value  # As the instrument stores it.
    meaning: str  # Of the point when it was overridden; the original goes back nowhere else.


class Ledger(Protocol):
    """Each method returns only when its change is safe on disk. `instrument` is a link's identity."""

    def confirmed(self, instrument: str) -> Mapping[str, str]:
        """The meaning of each point, as it was when the verifier confirmed it."""

    def confirm(self, instrument: str, meanings: Mapping[str, str], seen: str) -> None: ...

    def withdraw(self, instrument: str, point: str) -> None: ...

    def begin_write(self, instrument: str, point: str, old: Value | None, new: Value) -> int: ...

    def end_write(self, number: int, outcome: Outcome, read_back: Value | None) -> None: ...

    def overrides(self) -> list[Override]:
        """The latest first."""

    def hold(self, override: Override) -> None:
        """If the point is overridden already, its first original stands."""

    def release(self, override: Override) -> None: ...
