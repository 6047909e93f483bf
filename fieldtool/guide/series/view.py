"""A series as it stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fieldtool.procedures.steps.series import Advice, Plan, SeriesResult


@dataclass(frozen=True)
class SeriesView:
    """A consistent picture of the series at one moment."""

    job: Any
    plan: Plan  # By rising flow.
    runs: Sequence[Mapping[str, Any]]  # As recorded; `result.runs` is in the same order.
    result: SeriesResult
    advice: Advice
    runs_needed: int  # At each point.

    def counted(self, point: int) -> list[int]:
        return [
            index for index, run in enumerate(self.result.runs) if run.point == point and not run.excluded
        ]
