"""A plot of readings, their means and the fitted curve, in black and grey."""

from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.papers.document import Plot, Point, Span
from fieldtool.reports.axes import axes_of
from fieldtool.reports.pdf.sheet import Sheet, Style

HEIGHT, LABEL_WIDTH = 48, 18
LABEL, CAPTION = Style(7.5), Style(9)
LEGEND = "○ измерения     ● средние в точках"


def draw_plot(sheet: Sheet, plot: Plot) -> None:
    across, up = axes_of(plot)
    sheet.ensure_room(HEIGHT + 22)
    left, top, width = sheet.l_margin + LABEL_WIDTH, sheet.y + 7, sheet.epw - LABEL_WIDTH - 4
    bottom = top + HEIGHT

    def on_page(point: Point) -> Point:
        return left + across.share(point[0]) * width, bottom - up.share(point[1]) * HEIGHT

    xs = {tick: on_page((tick, up.ticks[0]))[0] for tick in across.ticks}
    ys = {tick: on_page((across.ticks[0], tick))[1] for tick in up.ticks}
    with sheet.local_context(draw_color=(200, 200, 200), line_width=0.1):
        for x in xs.values():
            sheet.line(x, top, x, bottom)
        for y in ys.values():
            sheet.line(left, y, left + width, y)
    sheet.rect(left, top, width, HEIGHT)
    with sheet.local_context(line_width=0.4):
        for curve in plot.curves:
            sheet.polyline([on_page(point) for point in curve])
    for points, radius, style in ((plot.readings, 0.6, "D"), (plot.means, 0.9, "F")):
        for point in points:
            sheet.circle(*on_page(point), radius, style)

    for tick, x in xs.items():
        sheet.put([Span(fixed(tick, across.places))], x - 10, bottom + 0.5, 20, LABEL, "centre")
    for tick, y in ys.items():
        sheet.put(
            [Span(fixed(tick, up.places))],
            sheet.l_margin,
            y - LABEL.leading / 2,
            LABEL_WIDTH - 1,
            LABEL,
            "right",
        )
    sheet.put([Span(plot.y_label)], sheet.l_margin, top - 5.5, width, LABEL)
    sheet.put([Span(LEGEND + ("     — ГХ" if plot.curves else ""))], left, top - 5.5, width, LABEL, "right")
    sheet.put([Span(plot.x_label)], left, bottom + 4, width, LABEL, "right")
    sheet.put([Span(plot.caption)], sheet.l_margin, bottom + 7, sheet.epw, CAPTION, "centre")
    sheet.y = bottom + 14
