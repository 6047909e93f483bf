"""The step in which a meter check makes its runs."""

from dataclasses import dataclass
from typing import Any

from fieldtool.procedures.steps import Step


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Step):
    """Runs at one flow, until as many count as the job's method asks for."""

    @staticmethod
    def runs_left(job: Any) -> int:
        wanted: int = job.method.runs or 1
        return max(0, wanted - sum(run.excluded is None for run in job.runs))
