"""The state of a verification: a fold over its journal."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

from fieldtool.guide.bench.progress import BenchProgress
from fieldtool.guide.journal import Entry
from fieldtool.guide.series.progress import SeriesProgress
from fieldtool.procedures.record import Failure

MEASURING = ("confirmed", "failed", "trial", "runs", "measured")  # The entries that date a verification.


@dataclass
class Progress:
    given: dict[str, Any] = field(default_factory=dict)  # Tables of the job that no step asks for.
    subject: str = ""  # What the given tables are about, if it is no instrument.
    answers: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    confirmed: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    trial_pulses: dict[str, float] = field(default_factory=dict)
    series: defaultdict[str, SeriesProgress] = field(default_factory=lambda: defaultdict(SeriesProgress))
    benches: defaultdict[str, BenchProgress] = field(default_factory=lambda: defaultdict(BenchProgress))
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
            case "given":
                self.given |= data["tables"]
                self.subject = data.get("subject", self.subject)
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
            case "measured" | "discarded" | "by_hand":
                self.benches[data["step"]].apply(kind, data)
            case "signed" | "abandoned":
                self.closed = True
            case "planned" | "runs" | "preliminary" | "corrected" | "excluded" | "repeated" | "refined":
                self.series[data["step"]].apply(kind, data)
