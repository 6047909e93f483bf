"""Who changed what: the journal's entries that alter, strike out or close something recorded before."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fieldtool.guide.journal import Entry
from fieldtool.language import N_, _

Values = Mapping[str, Any]
# Any other entry that gives a reason is listed under its own kind.
NAMES = {
    "answered": N_("changed"),
    "corrected": N_("corrected"),
    "corrects": N_("began a correction of"),
    "discarded": N_("discarded a reading"),
    "excluded": N_("excluded"),
    "repeated": N_("repeated"),
    "refined": N_("changed the points"),
    "planned": N_("changed the points"),
    "failed": N_("recorded a failure"),
    "failure_withdrawn": N_("withdrew the failure"),
    "abandoned": N_("abandoned the verification"),
    "signed": N_("signed"),
}


def changes(entries: Iterable[Entry]) -> Iterator[tuple[Entry, str]]:
    answers: dict[str, Values] = {}
    runs: defaultdict[str, list[Values]] = defaultdict(list)
    for entry in entries:
        data, step = entry.data, entry.data.get("step", "")
        named = (data[key] for key in ("protocol", "number", "task") if key in data)
        detail = _run_names(runs[step], data.get("indices", [])) or str(next(named, ""))
        if entry.kind == "runs":
            runs[step] += data["runs"]
        elif entry.kind == "answered":
            before, answers[step] = answers.get(step), data["values"]
            if before is None:
                continue
            detail = _differences(before, data["values"])
        elif entry.kind == "corrected":
            index = data["index"]
            detail = f"{_run_names(runs[step], [index])}, {_differences(runs[step][index], data['run'])}"
            runs[step][index] = data["run"]
        if entry.kind in NAMES or "reason" in data:
            action = " ".join(
                filter(None, (_(NAMES.get(entry.kind, entry.kind)), step and f"[{step}]", detail))
            )
            yield entry, action + (f": {data['reason']}" if data.get("reason") else "")


def _run_names(runs: list[Values], indices: Iterable[int]) -> str:
    """As point/run, the way a protocol numbers them."""
    points = [run.get("point", 1) for run in runs]
    return " ".join(f"{points[index]}/{points[: index + 1].count(points[index])}" for index in indices)


def _differences(before: Values, after: Values) -> str:
    names = [name for name in {**before, **after} if before.get(name) != after.get(name)]
    return ", ".join(f"{name} {before.get(name, '—')} → {after.get(name, '—')}" for name in names)
