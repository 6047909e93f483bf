"""Compares the K-factor that the flow computer worked out for a run with ours."""

from collections.abc import Mapping, Sequence

from fieldtool.guide.guide import Guide
from fieldtool.guide.series.guide import SeriesGuide
from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.steps.series import RunResult

Reading = Mapping[str, float]


def record_compared(
    guide: Guide, series: SeriesGuide, point: int, readings: Sequence[Reading], source: str, preliminary: bool
) -> tuple[RunResult, str]:
    """Records the run. The text warns if the two K differ by more than the flow computer's error limit."""
    with guide.lock:
        last = series.record_read(point, readings, source, preliminary)
        runs = [last] if preliminary else series.view().result.runs[-len(readings) :]
        pairs = zip(runs, readings[-len(runs) :], strict=True)
        warnings = [_compare(guide, series, run, reading) for run, reading in pairs]
    return last, next(filter(None, warnings), "")


def _compare(guide: Guide, series: SeriesGuide, run: RunResult, reading: Reading) -> str:
    """Both are in pulses per unit of the run's reference quantity, whatever factor the procedure reports."""
    theirs, limit_pct = reading.get("computer_k_factor"), guide.draft.get("computer", {}).get("error_pct")
    # A series with a table of its own calibrates a transfer meter, whose K the flow computer does not give.
    if theirs is None or limit_pct is None or series.step.table:
        return ""
    ours = reading["pulses"] / run.reference
    difference_pct = (theirs / ours - 1) * 100
    if abs(difference_pct) <= limit_pct:
        return ""
    guide.note("factor_differs", step=series.step.id, point=run.point, run=run.run, ours=ours, theirs=theirs)
    return _(
        "The flow computer's K, {theirs}, is {difference} % from ours, {ours}; its limit is {limit} %. "
        "Check the prover's data and the liquid in both.",
        theirs=fixed(theirs, 2),
        ours=fixed(ours, 2),
        difference=fixed(difference_pct, 3),
        limit=as_given(limit_pct),
    )
