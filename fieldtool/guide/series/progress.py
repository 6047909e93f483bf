"""The state of one series: a fold over its entries in the journal."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fieldtool.procedures.steps.series import History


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
                if "correction" in data:
                    self.corrections[data["point"]] = data["correction"]
                flows = {**self.history.preliminary_flows, data["point"]: data["flow"]}
                self.history = replace(self.history, preliminary_flows=flows)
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
        if kind == "repeated" and data["point"] is None:  # The whole series starts afresh.
            history = History(refined=history.refined)
        elif kind == "repeated" or data.get("over_scatter"):
            history = replace(history, retried=history.retried | {data["point"]})
        self.history = history
