"""What every calculation returns."""

from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from fieldtool.language import _
from fieldtool.verdicts import Verdict


class Computed(BaseModel):
    """Ignores unknown keys, so that a later release may add some."""

    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)

    def plain(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)


class Finding(Computed):
    code: str
    effect: Literal["unfit", "incomplete", "note"]
    clause: str
    message: str
    point: int | None = None
    run: int | None = None  # Counts from 1 within its point, excluded runs included.

    def __str__(self) -> str:
        place = ""
        if self.point is not None and self.run is not None:
            place = _("Point {point}, run {run}: ", point=self.point, run=self.run)
        elif self.point is not None:
            place = _("Point {point}: ", point=self.point)
        text = f"{place}{self.message} ({self.clause})"
        return text[0].upper() + text[1:] if text[0].isascii() or text[0] >= "а" else text  # δ stays δ.


class Result(Computed):
    verdict: Verdict | None = None  # None where no verdict applies.
    findings: list[Finding] = []

    def factors(self) -> list[tuple[int, float, float]]:
        """Point, flow and factor, for the plain tables that SQL can query."""
        return []


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    effects = {finding.effect for finding in findings}
    return "unfit" if "unfit" in effects else "incomplete" if "incomplete" in effects else "fit"
