"""The state of a verification: a fold over its journal."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Self

from fieldtool.guide.journal import Entry
from fieldtool.procedures.record import Failure
from fieldtool.procedures.series import History

MEASURING = ("confirmed", "failed", "trial", "runs")  # The entries that date a verification.


@dataclass
class SeriesProgress:
    plan: dict[int, float] = field(default_factory=dict)  # Empty while the suggestion stands untouched.
    runs: list[dict[str, Any]] = field(default_factory=list)
    corrections: dict[int, float] = field(default_factory=dict)  # k_Q by point.
    history: History = field(default_factory=History)

    def apply(self, kind: str, data: Mapping[str, Any]) -> None:
        if "plan" in data:
            self.plan = {each["point"]: each["flow"] for each in data["plan"]}
        match kind:
            case "runs":
                self.runs += [dict(run) for run in data["runs"]]
            case "preliminary":
                self.corrections[data["point"]] = data["correction"]
            case "corrected":
                self.runs[data["index"]] = dict(data["run"])
            case "excluded" | "repeated" | "refined":
                for index in data["indices"]:
                    self.runs[index]["excluded"] = data["reason"]
                self._spend_chance(kind, data)

    def _spend_chance(self, kind: str, data: Mapping[str, Any]) -> None:
        history = self.history
        if kind == "refined":
            history = replace(history, refined=True)
        if kind == "excluded" and not data["flawed"]:
            history = replace(history, struck=history.struck | {data["point"]})
        if kind == "repeated" or data.get("over_scatter"):
            history = replace(history, retried=history.retried | {data["point"]})
        self.history = history


@dataclass
class Progress:
    answers: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    confirmed: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    trial_pulses: dict[str, float] = field(default_factory=dict)
    series: defaultdict[str, SeriesProgress] = field(default_factory=lambda: defaultdict(SeriesProgress))
    failure: Failure | None = None
    measured_on: date | None = None
    simulated: bool = False
    closed: bool = False

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> Self:
        progress = cls()
        for entry in entries:
            progress.apply(entry.kind, entry.data)
            if entry.kind in MEASURING:
                progress.measured_on = entry.at.date()
        return progress

    def apply(self, kind: str, data: Mapping[str, Any]) -> None:
        self.simulated |= data.get("source") == "simulator"
        match kind:
            case "answered":
                self.answers[data["step"]] = data["values"]
            case "confirmed":
                self.confirmed[data["step"]].add(data["item"])
            case "trial":
                self.trial_pulses[data["step"]] = data["pulses"]
            case "failed":
                self.failure = Failure(step=data["step"], clause=data["clause"], reason=data["reason"])
            case "failure_withdrawn":
                self.failure = None
            case "signed" | "abandoned":
                self.closed = True
            case "planned" | "runs" | "preliminary" | "corrected" | "excluded" | "repeated" | "refined":
                self.series[data["step"]].apply(kind, data)
