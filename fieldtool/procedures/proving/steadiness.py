"""Whether temperature and flow held still during a run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.proving.run import Measurement
from fieldtool.procedures.result import Finding
from fieldtool.procedures.steps.series import Plan, RunResult


def flaw(code: str, clause: str, message: str, run: RunResult) -> Finding:
    """A breach of the conditions, for which the run must be excluded and made again."""
    return Finding(
        code=code, effect="incomplete", clause=clause, message=message, point=run.point, run=run.run
    )


@dataclass(frozen=True, kw_only=True)
class Steadiness:
    temperature_c: float
    temperature_clause: str
    flow_pct: float
    flow_clause: str

    def findings(
        self, runs: Sequence[Measurement], results: Sequence[RunResult], plan: Plan
    ) -> Iterator[Finding]:
        for run, result in zip(runs, results, strict=True):
            if run.excluded is None:
                yield from self._of_run(run, result, plan.get(run.point))

    def _of_run(self, run: Measurement, result: RunResult, set_flow: float | None) -> Iterator[Finding]:
        """Each is checked only if the job gives the facts for it."""
        if run.temperature_change_c is not None and not within(run.temperature_change_c, self.temperature_c):
            message = _(
                "temperature changed by {change} °C, over {limit} °C",
                change=beside_limit(abs(run.temperature_change_c), self.temperature_c, 2),
                limit=as_given(self.temperature_c),
            )
            yield flaw("unsteady_temperature", self.temperature_clause, message, result)
        deviations = [] if run.flow_change_pct is None else [abs(run.flow_change_pct)]
        if set_flow is not None:
            deviations.append(abs(result.flow - set_flow) / set_flow * 100)
        if deviations and not within(max(deviations), self.flow_pct):
            message = _(
                "flow strayed by {change} % from its setting, over {limit} %",
                change=beside_limit(max(deviations), self.flow_pct, 1),
                limit=as_given(self.flow_pct),
            )
            yield flaw("unsteady_flow", self.flow_clause, message, result)
