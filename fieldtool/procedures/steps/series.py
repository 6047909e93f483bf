"""What the guide needs to know of a series of runs, whichever document governs it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Generic, Literal, TypeVar

from fieldtool.fields import Count, Number, Table
from fieldtool.language import N_
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.result import Computed, Finding, Result

Plan = Mapping[int, float]  # The flow to set at each point.
PointNumber = Annotated[
    int,
    Count(
        N_("Point"),
        1,
        999,
        headings=("№ точки", "j", "j/i", "№ точ/№ изм", "№ точ/№ изм j/i", "точка расхода"),
    ),
]


class PlannedPoint(Table):
    point: PointNumber
    flow: Annotated[float, Number(N_("Flow to set"), "", 0.001, 100_000)]


class RunResult(Computed):
    point: int
    run: int
    reference: float  # What passed through the meter, by the standard.
    factor: float
    flow: float
    excluded: str | None = None


class PointResult(Computed):
    point: int
    runs: int
    flow: float
    factor: float
    s_pct: float | None = None
    random_pct: float | None = None


class SeriesResult(Result):
    runs: Sequence[RunResult]
    points: Sequence[PointResult]

    def factors(self) -> list[tuple[int, float, float]]:
        return [(point.point, point.flow, point.factor) for point in self.points]

    def found(self, code: str, point: int) -> Finding | None:
        return next((each for each in self.findings if each.code == code and each.point == point), None)

    def flaws(self, point: int, run: int | None = None) -> list[Finding]:
        """Breaches of the conditions, which void a run whatever its factor."""
        return [
            finding
            for finding in self.findings
            if finding.point == point and finding.run and finding.code != "outlier"
            if run in (None, finding.run) and finding.effect != "note"
        ]


@dataclass(frozen=True)
class History:
    """The second chances that have been used."""

    struck: frozenset[int] = frozenset()  # Points that have lost their one run.
    retried: frozenset[int] = frozenset()  # Points whose scatter has failed once.
    refined: bool = False  # The points were changed after an error over the limit.
    preliminary_flows: Mapping[int, float] = field(default_factory=dict)  # The last one's, by point.


@dataclass(frozen=True)
class Advice:
    """The next thing to do. The guide can carry out `exclude`, `repeat`, `refine` and `stop` itself."""

    action: Literal["run", "exclude", "repeat", "refine", "mend", "stop", "done"]
    text: str
    clause: str
    reason: str = ""  # Why, for the protocol.
    point: int | None = None  # Without one, `repeat` means the whole series.
    run: int | None = None
    plan: Plan = field(default_factory=dict)


J = TypeVar("J")
R = TypeVar("R", bound=SeriesResult)


class SeriesRules(ABC, Generic[J, R]):
    run_model: type[Table]
    flow_unit: str  # Untranslated.
    flow_tolerance_pct: float
    flow_check_pct: float | None = None  # If given, a preliminary run must come this close to each point.
    meter_flow_field = "meter_flow_m3_h"  # The run's field for the flow that the meter itself shows.
    reading_symbol = "N"

    @abstractmethod
    def calculate(self, job: J) -> R: ...

    @abstractmethod
    def factor_symbol(self, job: J) -> str: ...

    @abstractmethod
    def runs_needed(self, job: J) -> int: ...

    @abstractmethod
    def scatter_limit(self, job: J) -> float | None:
        """The most scatter allowed, or None where the document does not judge it."""

    @abstractmethod
    def suggest_plan(self, job: J) -> Plan: ...

    @abstractmethod
    def check_plan(self, job: J, plan: Plan) -> None:
        """Raise InputError if the document forbids these points."""

    @abstractmethod
    def typed_fields(self, job: J, point: int) -> dict[str, bool]:
        """The fields of a run to ask for at the keyboard, and whether each is required."""

    @abstractmethod
    def from_device(self, job: J, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        """A run's fields from a flow computer's quantities."""

    @abstractmethod
    def advise(self, job: J, result: R, history: History) -> Advice: ...

    @abstractmethod
    def outlook(self, job: J, result: R) -> list[Block]:
        """The errors as the runs stand: their budget, the other curves, and what would help."""

    def reading(self, run: Mapping[str, Any]) -> str:
        """What the meter gave in a run, for the column of `reading_symbol`."""
        return fixed(run["pulses"], 1)

    def awaits_flow_check(self, plan: Plan, point: int, result: R, history: History) -> bool:
        if self.flow_check_pct is None or any(each.point == point for each in result.points):
            return False
        flow = history.preliminary_flows.get(point)
        return flow is None or not self.holds_flow(plan[point], flow)

    def flow_excess_pct(self, setting: float, flow: float) -> float | None:
        """How far a flow is from its point's setting, if that would void a run."""
        offset = (flow / setting - 1) * 100
        return None if within(offset, self.flow_tolerance_pct) else offset

    def holds_flow(self, setting: float, flow: float) -> bool:
        """Whether a preliminary run's flow is close enough to the point's. МП 0933 (5)."""
        if self.flow_check_pct is None:
            return self.flow_excess_pct(setting, flow) is None
        return within((setting / flow - 1) * 100, self.flow_check_pct)
