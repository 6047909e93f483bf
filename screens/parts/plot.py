"""A plot in the page's own colours: plotext's are faint in the sun, and black on black when lean."""

from rich.text import Text
from textual.geometry import Size
from textual_plotext import PlotextPlot


class PlainPlot(PlotextPlot):
    _drawn: tuple[Size, Text] | None = None

    def redraw(self) -> None:
        self._drawn = None
        self.refresh()

    def render(self) -> Text:
        # plotext is slow, and Textual asks again whenever anything near it moves.
        if not self._drawn or self._drawn[0] != self.size:
            self._drawn = self.size, Text(str(super().render()))
        return self._drawn[1]
