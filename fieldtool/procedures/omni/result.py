"""The result of ИЦРМ-МП-197-20."""

import math
from collections.abc import Sequence
from functools import cached_property

from fieldtool.language import N_
from fieldtool.metrology.bounds import systematic_bound, within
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
    id: str  # Such as analog.2.3.signal, totals.4.net_volume or totals.4.run_2.mass.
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
        return self.id.rpartition(".")[0].partition(".run_")[0]

    @property
    def run(self) -> int | None:
        """The meter run, if it judges one of several in a total."""
        number = self.id.partition(".run_")[2].partition(".")[0]
        return int(number) if number else None


def judged(
    check_id: str,
    section: str,
    limit: float,
    expected: float,
    read: float,
    scale: float | None = None,
    analog: Sequence[float] = (),
    density: Sequence[float] = (),
) -> Check:
    """The error in % of `scale`, or else of the expected value; with terms, 1.1·√(δ″² + δ_A²)."""
    deviation = (read - expected) / (scale or expected) * 100
    error = systematic_bound([deviation + sum(density), *analog]) if analog or density else deviation
    return Check(
        id=check_id,
        section=section,
        expected=expected,
        read=read,
        deviation_pct=deviation,
        analog_pct=math.hypot(*analog) if analog else None,
        density_pct=sum(density) if density else None,
        error_pct=error,
        limit_pct=limit,
        passed=within(error, limit),
    )


class OmniResult(Result):
    checks: list[Check]

    @cached_property
    def by_path(self) -> dict[str, dict[str, Check]]:
        """By measurement, then by quantity. Of a total, the sum."""
        return {
            path: {check.quantity: check for check in checks if not check.run}
            for path, checks in self.all_by_path.items()
        }

    @cached_property
    def all_by_path(self) -> dict[str, list[Check]]:
        grouped: dict[str, list[Check]] = {}
        for check in self.checks:
            grouped.setdefault(check.path, []).append(check)
        return grouped
