"""What the guide needs of a journal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Protocol


@dataclass(frozen=True)
class Entry:
    at: datetime  # In the laptop's time zone.
    author: str
    kind: str
    data: Mapping[str, Any]
    hash: str


class Journal(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def entries(self) -> Sequence[Entry]: ...

    def append(self, kind: str, data: Mapping[str, Any]) -> None:
        """Returns only when the entry is safe on disk."""

    def rewind(self, count: int) -> None:
        """Forget all entries but the first `count`, since the transaction that held them failed."""
