"""Ready answers, with which the demo fills in a procedure's forms."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Sample:
    procedure: str
    answers: Mapping[str, Mapping[str, Any]]  # By step.
    passphrase: str
