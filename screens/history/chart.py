"""The list of meters, and one meter's control chart."""

from typing import Any

from textual.app import App, ComposeResult

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import significant
from fieldtool.procedures.card import Card
from fieldtool.procedures.papers.document import Plot
from fieldtool.reports.control_chart import control_chart
from screens.desk import Desk
from screens.parts.blocks import scrolling
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, key
from screens.parts.plot import PlainPlot

HELP = N_(
    "Each result is judged against those before it. A steady meter stays within the warning limits (-) "
    "19 times in 20, and within the action limits (=) 99 times in 100. "
    "They inform; no document requires them."
)
PLOT_ROWS = 13  # Enough to part five lines, and leave room for the newest results.
MARKS = ("·", " ", "-", "-", "=", "=")  # The factor's line, the centre, then the limits.


def show_meters(app: App[Any], desk: Desk) -> None:
    """Real meters first. A simulated result is never plotted with real ones."""
    history = desk.store.records.history

    def entry(card: Card) -> Entry:
        name = f"{card.name} · {_('SIMULATED')}" if card.simulated else card.name
        label = " · ".join(filter(None, (name, card.site)))
        return label, lambda: app.push_screen(ChartPage(name, history.of(card.instrument, card.simulated)))

    cards = (card for simulated in (False, True) for card in history.latest(simulated) if card.factors)
    meters = {(card.simulated, card.instrument): card for card in cards}
    if not meters:
        raise InputError(_("No meter has a signed result yet"))
    app.push_screen(MenuPage(_("Meters' history"), [entry(meters[each]) for each in sorted(meters)]))


class ChartPage(Page[None]):
    BINDINGS = [key("escape", "dismiss", N_("Back"))]

    def __init__(self, name: str, cards: list[Card]) -> None:
        super().__init__(_("Control chart: {name}", name=name), _(HELP))
        self._blocks, self._plot = control_chart(cards), PlainPlot()
        self._plot.styles.height = PLOT_ROWS

    def body(self) -> ComposeResult:
        yield self._plot
        yield scrolling(self._blocks)

    def on_mount(self) -> None:
        chart = next(block for block in self._blocks if isinstance(block, Plot))
        plot, heights = self._plot.plt, [y for curve in chart.curves for _x, y in curve]
        factor, *limits = zip(chart.curves, MARKS, strict=False)
        for curve, mark in [*limits, factor]:  # On a shared row, the later is the one seen.
            plot.plot(*zip(*curve, strict=True), marker=mark)
        plot.scatter(*zip(*chart.means, strict=True), marker="x")
        places, ends = [x for x, _y in chart.means], [min(heights), max(heights)]
        plot.xticks(places, [str(int(place)) for place in places])
        plot.yticks(ends, [significant(end, 6) for end in ends])
