"""The kinds of step in a procedure. Steps are data: the guide walks them, the screens show them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from fieldtool.fields import Table
from fieldtool.procedures.steps.bench import BenchRules
from fieldtool.procedures.steps.series import SeriesRules

Draft = Mapping[str, Any]  # The job so far, as JSON holds it.


@dataclass(frozen=True, kw_only=True, eq=False)
class Step:
    """`title` and `help` are untranslated. `applies` may be asked before any answer is given."""

    id: str
    title: str
    clause: str = ""
    help: str = ""
    applies: Callable[[Draft], bool] = lambda draft: True


@dataclass(frozen=True, kw_only=True, eq=False)
class Form(Step):
    """Asks for a model's fields and merges them into one table of the job."""

    model: type[Table]
    table: str | None  # None keeps the answers out of the job.
    required: tuple[str, ...] = ()  # Optional in a job file, but needed on site.
    check: Callable[[Draft, date], None] = lambda draft, day: None  # Raises InputError.
    kept_as: str | None = None  # The catalogue that keeps the answers for next time.
    named_by: tuple[str, ...] = ()  # The fields that tell the catalogue's entries apart.


class Connection(Step):
    """Asks where readings come from. The guide supplies the form, as no document deals in links."""


@dataclass(frozen=True)
class Item:
    id: str
    clause: str
    text: str  # Translated, and with this job's figures.
    breach: str = ""  # Set if the job itself shows that it is not met, so that it cannot be confirmed.


@dataclass(frozen=True, kw_only=True, eq=False)
class Checklist(Step):
    """Requirements that the verifier confirms one by one. One that fails ends the verification as unfit."""

    items: Callable[[Any], Sequence[Item]]  # Takes the job.


class Trial(Checklist):
    """A checklist about one run that counts for nothing else."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Series(Step):
    """Runs at several flows, until the rules are content or call a stop."""

    rules: SeriesRules[Any, Any]
    table: str | None = None  # The table that takes `plan` and `runs`; None for the job itself.


@dataclass(frozen=True, kw_only=True, eq=False)
class Bench(Step):
    """Signals applied and readings taken, task by task, until all are made or one fails."""

    rules: BenchRules
    subject: Connection  # Leads to the instrument under test.
    sources: Mapping[str, Connection]  # By family: "generator", "calibrator". Their titles name them.


class Comparison(Step):
    """Runs at one flow, until as many count as the job's method asks for."""

    @staticmethod
    def runs_left(job: Any) -> int:
        wanted: int = job.method.runs or 1
        return max(0, wanted - sum(run.excluded is None for run in job.runs))
