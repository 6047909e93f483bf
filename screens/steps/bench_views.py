"""The bench's state as lines and cells."""

from rich.text import Text

from fieldtool.guide.bench.guide import BenchView, in_words
from fieldtool.guide.bench.operator import Request
from fieldtool.language import N_, _, written
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.steps.bench import Task

TITLE_WIDTH, BAR_WIDTH = 46, 20
LEFT_LIVE = N_(
    "Work by hand was cut short. Switch the sources' outputs off, and put back what you keyed into the "
    "controller. Then press Enter."
)


def instruction(request: Request) -> Text:
    """Several lines are counted, to show when some are scrolled out of sight."""
    count = len(request.lines)
    marks = (f"{place}/{count} " if count > 1 else "" for place in range(1, count + 1))
    lines = "".join(f"\n {mark}{line}" for mark, line in zip(marks, request.lines, strict=True))
    return Text.assemble((request.heading, "bold"), lines)


def at_rest(view: BenchView, help_text: str) -> tuple[str, str | None]:
    """What to do next, and its tone."""
    if view.left_live:
        return _(LEFT_LIVE), "bad"
    if view.objection:
        return f"{view.objection}. " + _("F7 repeats a check; F2 ends as unfit."), "bad"
    return (_("All are made. F2 goes on."), "good") if view.complete else (help_text, None)


def progress_line(view: BenchView) -> str:
    filled = BAR_WIDTH * len(view.measured) // len(view.tasks)
    count = _("{made} of {all} made", made=len(view.measured), all=len(view.tasks))
    return f"[{'#' * filled:.<{BAR_WIDTH}}] {count}"


def row_of_interest(view: BenchView) -> int:
    """The check that failed, or else the latest."""
    marks = map(view.worst, view.tasks)
    latest = view.tasks.index(view.next) - 1 if view.next else len(view.measured) - 1
    return next((index for index, mark in enumerate(marks) if mark and not mark.passed), latest)


def row_in_hand(view: BenchView) -> int:
    return view.tasks.index(view.next) if view.next else row_of_interest(view)


def form_prompt(view: BenchView, request: Request) -> str:
    """A form hides the table, and one form may follow another, so it brings the latest error along."""
    mark = view.worst(view.tasks[row_of_interest(view)]) if view.measured else None
    latest = _("The latest: {error}.", error=in_words(mark)) if mark else ""
    return "\n".join(filter(None, (latest, request.heading)))


def task_cells(view: BenchView, task: Task) -> list[Text]:
    title = Text(task.title)
    title.truncate(TITLE_WIDTH, overflow="ellipsis", pad=True)
    if mark := view.worst(task):
        figures = beside_limit(mark.error_pct, mark.limit_pct, 4), f"±{as_given(mark.limit_pct)}"
        state = Text(_("within")) if mark.passed else Text(_("OVER"), "bold reverse")
        return [title, *(Text(figure, justify="right") for figure in figures), state]
    return [title, Text(), Text(), Text(_("sent") if task.id in view.measured else "")]


def task_detail(view: BenchView, task: Task) -> str:
    """Every error of the task; where nothing is judged, what was read."""
    if marks := view.marks.get(task.id):
        return "; ".join(map(in_words, marks))
    values = view.measured[task.id].values if task.id in view.measured else {}
    return "; ".join(
        f"{each.spec.label} {written(values[each.point])} {_(each.spec.unit)}".strip()
        for each in task.results or task.inputs
        if each.point in values
    )
