"""A table of runs, as the rows of a job."""

from typing import Any

from fieldtool.fields import Table
from fieldtool.importing.doubts import question_run
from fieldtool.importing.tables import Layout, read_table
from fieldtool.importing.text import Source, content_of

# Columns that protocols have, but that are worked out here and not read.
COMPUTED = (
    *("№ изм", "№ измерения", "i", "run", "дата", "date", "Q", "расход", "расход КР", "расход РР", "flow"),
    *("V", "f", "K", "KF", "MF", "Mij", "factor", "reference", "δ", "δj", "погрешность"),
)


def load_runs(source: Source, model: type[Table]) -> list[dict[str, Any]]:
    return read_runs(content_of(source), model)


def read_runs(content: bytes | str, model: type[Table]) -> list[dict[str, Any]]:
    """`content` is a file's bytes or pasted text."""
    layout = Layout(model, COMPUTED, carried_down=["point"], check=question_run)
    runs = [run.plain() for run in read_table(content, layout)]
    if "source" not in model.model_fields:
        return runs
    # A file cannot vouch that a flow computer read a run, but what it says was simulated stays so.
    return [run | {"source": "simulator" if run.get("source") == "simulator" else "table"} for run in runs]
