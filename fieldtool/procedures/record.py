"""A finished verification: the payload that is signed."""

import math
import re
from collections.abc import Iterator
from datetime import date
from typing import Any, Literal

from pydantic import AwareDatetime, model_validator

from fieldtool import __version__, procedures
from fieldtool.errors import InputError
from fieldtool.fields import from_file
from fieldtool.language import _
from fieldtool.procedures.particulars import Verifier
from fieldtool.procedures.procedure import AnyProcedure, Job
from fieldtool.procedures.result import Computed, Result
from fieldtool.verdicts import Verdict

Unpacked = tuple[AnyProcedure, Job, Result]


class NewerFormat(InputError):
    def __init__(self) -> None:
        super().__init__(_("written by a newer release of fieldtool; upgrade the one that reads it"))


class Versioned(Computed):
    """Whatever passes between machines. Adding a key keeps the format; changing a meaning raises it."""

    format: Literal[1] = 1

    @model_validator(mode="before")
    @classmethod
    def _refuse_a_later_format(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(stated := given.get("format"), int) and stated > 1:
            raise NewerFormat
        return given


class Core(Computed):
    version: str
    sha256: str

    def is_newer(self) -> bool:
        theirs, ours = ([*map(int, re.findall(r"\d{1,9}", each))] for each in (self.version, __version__))
        return theirs > ours


class Operation(Computed):
    """A checklist as it ended."""

    step: str
    title: str
    clause: str
    passed: bool


class Failure(Computed):
    """Why the verification ended before its calculation could judge the meter, or in spite of it."""

    step: str
    clause: str
    reason: str


class Outcome(Computed):
    """What the guide hands over. Its texts are Russian."""

    job: dict[str, Any]
    result: dict[str, Any]
    verdict: Literal["fit", "unfit"] | None = None  # A report has none.
    failure: Failure | None = None
    operations: list[Operation]
    verified_on: date
    simulated: bool
    journal_head: str


class Superseded(Computed):
    """The earlier record that a correction replaces."""

    id: str
    number: str
    reason: str


class Record(Outcome, Versioned):
    id: str
    number: str
    verifier: Verifier
    public_key: str  # Ed25519, in base64.
    signed_at: AwareDatetime
    core: Core
    supersedes: Superseded | None = None

    def unpack(self) -> Unpacked:
        """The job and the result as they were signed, so that a reprint never differs from the original."""
        try:  # The job is read strictly, since a key that this release does not know may change the result.
            procedure, job = procedures.read_job(self.job)
            return procedure, job, from_file(procedure.result_model, self.result)
        except InputError:
            if self.core.is_newer():
                raise NewerFormat from None
            raise

    def discrepancy(self, unpacked: Unpacked | None = None) -> str | None:
        """Recompute from the readings, and name the first thing that comes out otherwise."""
        try:
            procedure, job, _signed = unpacked or self.unpack()
            fresh: Result = procedure.calculate(job)
        except InputError as error:
            return str(error)
        verdict: Verdict | None = "unfit" if self.failure else fresh.verdict
        claimed = {**self.result, "verdict": self.verdict, "result.verdict": self.result.get("verdict")}
        computed = {**fresh.plain(), "verdict": verdict, "result.verdict": fresh.verdict}
        claimed.pop("findings", None)  # Wording may improve between releases.
        return next(_differences(claimed, computed, ""), None)


def _differences(claimed: Any, computed: Any, path: str) -> Iterator[str]:
    """Keys that only the fresh result has are fine: a later release may add some."""
    if claimed == computed:
        return
    if isinstance(claimed, dict) and isinstance(computed, dict):
        for key, value in claimed.items():
            yield from _differences(value, computed.get(key), f"{path}.{key}")
    elif isinstance(claimed, list) and isinstance(computed, list) and len(claimed) == len(computed):
        for number, pair in enumerate(zip(claimed, computed, strict=True), 1):
            yield from _differences(*pair, f"{path}.{number}")
    elif not _nearly_same(claimed, computed):
        yield _(
            "{key} is recorded as {claimed}, but the readings give {computed}",
            key=path[1:],
            claimed=repr(claimed)[:40],
            computed=repr(computed)[:40],
        )


def _nearly_same(claimed: Any, computed: Any) -> bool:
    """exp and log differ in their last bits between platforms."""
    are_floats = isinstance(claimed, float) and isinstance(computed, float)
    return are_floats and math.isclose(claimed, computed, rel_tol=1e-9, abs_tol=1e-9)
