"""The result of ИЦРМ-МП-197-20."""

from functools import cached_property

from fieldtool.language import N_
from fieldtool.procedures.result import Computed, Result

QUANTITIES = {
    "signal": N_("signal"),
    "value": N_("value"),
    "density": N_("density"),
    "volume": N_("volume"),
    "standard_volume": N_("standard volume"),
    "net_volume": N_("net volume"),
    "mass": N_("mass"),
    "k": "K",
    "mf": "MF",
}


class Check(Computed):
    id: str  # Such as analog.2.3.signal or totals.4.net_volume.
    section: str
    expected: float
    read: float
    deviation_pct: float  # δ′
    analog_pct: float | None = None  # δ_A
    density_pct: float | None = None  # Σ δ′_ρ
    error_pct: float
    limit_pct: float
    passed: bool

    @property
    def quantity(self) -> str:
        return self.id.rpartition(".")[2]

    @property
    def path(self) -> str:
        """The measurement that it judges."""
        return self.id.rpartition(".")[0]


class OmniResult(Result):
    checks: list[Check]

    @cached_property
    def by_path(self) -> dict[str, dict[str, Check]]:
        """By measurement, then by quantity."""
        grouped: dict[str, dict[str, Check]] = {}
        for check in self.checks:
            grouped.setdefault(check.path, {})[check.quantity] = check
        return grouped
