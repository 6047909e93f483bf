"""How a series is drawn: its points, the runs at one point, their scatter, and the plot."""

from rich.text import Text

from fieldtool.guide import SeriesView
from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit, fixed, significant
from screens.parts.plot import PlainPlot

GAUGE_WIDTH = 12
POINTS_SHOWN = 5


def points_strip(view: SeriesView, chosen: int) -> Text:
    """The chosen point and its neighbours, each with its flow and its count of runs."""
    points = list(view.plan)
    first = max(0, min(points.index(chosen) - POINTS_SHOWN // 2, len(points) - POINTS_SHOWN))
    strip = Text("… " if first else "")
    for point in points[first : first + POINTS_SHOWN]:
        label = f"{point}: {as_given(view.plan[point])} {len(view.counted(point))}/{view.runs_needed}"
        strip.append(*((f"[{label}]", "bold reverse") if point == chosen else (f" {label} ", "")))
    return strip.append(" …" if first + POINTS_SHOWN < len(points) else "")


def run_cells(view: SeriesView, index: int, reading: str) -> list[Text]:
    run = view.result.runs[index]
    figures = (
        str(run.run),
        fixed(run.flow, 1),
        reading,
        significant(run.factor, 6),
    )
    style = "strike dim" if run.excluded else ""
    return [*(Text(figure, style, justify="right") for figure in figures), _remark(view, index)]


def _remark(view: SeriesView, index: int) -> Text:
    result, run = view.result, view.result.runs[index]
    if run.excluded:
        return Text(_("excluded"))
    if flaws := result.flaws(run.point, run.run):
        return Text(f"! {flaws[0].clause.split()[-1]}", "bold")
    outlier = result.found("outlier", run.point)
    return Text(_("outlier") if outlier and outlier.run == run.run else "", "bold")


def scatter_line(view: SeriesView, point: int, symbol: str, limit: float | None) -> tuple[str, str | None]:
    """The text, and its tone."""
    if limit is None:
        return "", None
    found = next((each for each in view.result.points if each.point == point), None)
    if not found or found.s_pct is None:
        return _("Scatter S: after two runs. Limit {limit} %", limit=as_given(limit)), None
    passed = within(found.s_pct, limit)
    filled = min(GAUGE_WIDTH, round(found.s_pct / limit * GAUGE_WIDTH))
    comparison = f"{beside_limit(found.s_pct, limit, 4)} % {'≤' if passed else '>'} {as_given(limit)} %"
    gauge = "█" * filled + "░" * (GAUGE_WIDTH - filled)
    mean = _("mean {symbol} = {factor}", symbol=symbol, factor=significant(found.factor, 6))
    return (
        f"S = {comparison} {gauge} {_('within') if passed else _('OVER')}   {mean}",
        "good" if passed else "bad",
    )


class FactorPlot(PlainPlot):
    def draw(self, view: SeriesView, title: str) -> None:
        runs, means = [run for run in view.result.runs if not run.excluded], view.result.points
        self.visible = bool(runs)
        if not runs:
            return
        flows, factors = [*view.plan.values(), *(run.flow for run in runs)], [run.factor for run in runs]
        # At least ±0.02 % of height, or the plot would magnify noise that does not matter.
        middle = (max(factors) + min(factors)) / 2
        half = max((max(factors) - min(factors)) / 2, middle * 2e-4)
        heights, ends = (
            [middle - half, middle, middle + half],
            [min(view.plan.values()), max(view.plan.values())],
        )
        plot = self.plt
        plot.clear_figure()
        plot.title(title)
        plot.plot([point.flow for point in means], [point.factor for point in means], marker="·")
        plot.scatter([run.flow for run in runs], factors, marker="x")
        plot.xlim(min(flows) * 0.97, max(flows) * 1.03)
        plot.ylim(heights[0], heights[-1])
        plot.xticks(ends, [as_given(flow) for flow in ends])
        plot.yticks(heights, [significant(height, 6) for height in heights])
        self.redraw()
