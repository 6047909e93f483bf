"""A bench's part of the fold over the journal, and of the job."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.procedures.procedure import Job
from fieldtool.procedures.steps.bench import Discarded, Measurement, Task
from fieldtool.procedures.steps.kinds import Bench

REPLANNED = "изменён план поверки"


@dataclass
class BenchProgress:
    entries: dict[str, Mapping[str, Any]] = field(default_factory=dict)  # The latest for each task.
    discarded: list[Discarded] = field(default_factory=list)
    left_live: bool = False  # Outputs or overrides were set by hand, and nobody has said that they are off.

    def apply(self, kind: str, data: Mapping[str, Any]) -> None:
        if kind == "by_hand":
            self.left_live = data["live"]
            return
        if (earlier := self.entries.pop(data["task"], None)) and not data.get("again"):
            self.discarded.append(_discarded(earlier, data.get("reason", REPLANNED)))
        if kind == "measured":
            self.entries[data["task"]] = data

    def standing(self, tasks: Sequence[Task]) -> dict[str, Measurement]:
        """A measurement counts only while the plan still asks for the very signals that it was made with."""
        return {
            task.id: Measurement(entry["values"], entry["source"])
            for task in tasks
            if (entry := self.entries.get(task.id)) and entry["applied"] == task.applied()
        }

    def tables(self, draft: Mapping[str, Any], step: Bench, model: type[Job]) -> dict[str, Any]:
        """What the measurements change in the job."""
        if not (self.entries or self.discarded):
            return {}
        try:
            job = from_file(model, draft)
            standing = self.standing(step.rules.tasks(job))
        except InputError:  # A form is being mended. The measurements return once the plan is whole.
            return {}
        lapsed = [
            _discarded(entry, REPLANNED) for task, entry in self.entries.items() if task not in standing
        ]
        return step.rules.recorded(job, standing, [*self.discarded, *lapsed])


def _discarded(entry: Mapping[str, Any], reason: str) -> Discarded:
    return Discarded(entry["title"], entry["outcome"], reason)
