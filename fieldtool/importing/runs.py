"""A table of runs, as the rows of a job."""

from typing import Any

from fieldtool.errors import InputError
from fieldtool.fields import Table
from fieldtool.importing.tables import Layout, read_table
from fieldtool.importing.text import Source, content_of
from fieldtool.language import _, written

# Columns that protocols have, but that are worked out here and not read.
COMPUTED = (
    *("№ изм", "№ измерения", "i", "run", "Q", "Qij", "расход", "flow", "V", "Vij", "f", "fij"),
    *(
        "K",
        "Kij",
        "KF",
        "KFij",
        "MF",
        "Mij",
        "factor",
        "reference",
        "δ",
        "δj",
        "погрешность",
        "дата",
        "date",
        "расход КР",
        "расход РР",
    ),
)
# Instruments on one stream stand within a few tenths of an MPa; a column in bar is ten times higher.
SUSPECT_RATIO, SUSPECT_DIFFERENCE_MPA = 5, 2


def load_runs(source: Source, model: type[Table]) -> list[dict[str, Any]]:
    return read_runs(content_of(source), model)


def read_runs(content: bytes | str, model: type[Table]) -> list[dict[str, Any]]:
    """`content` is a file's bytes or pasted text."""
    runs = [run.plain() for run in read_table(content, Layout(model, COMPUTED, check=_question_pressures))]
    if "source" not in model.model_fields:
        return runs
    # A file cannot vouch that a flow computer read a run, but what it says was simulated stays so.
    return [run | {"source": "simulator" if run.get("source") == "simulator" else "table"} for run in runs]


def _question_pressures(run: Table) -> None:
    """Bounds alone would believe 6.2 bar written under an MPa heading."""
    pressures = {name: value for name, value in run if name.endswith("_pressure_mpa") and value}
    low, high = min(pressures.values(), default=0), max(pressures.values(), default=0)
    if high > SUSPECT_RATIO * low and high - low > SUSPECT_DIFFERENCE_MPA:
        doubt = _(
            "{high} MPa is implausible beside {low} MPa in the same run; check the units of both",
            high=written(high),
            low=written(low),
        )
        raise InputError(doubt, max(pressures, key=pressures.__getitem__))
