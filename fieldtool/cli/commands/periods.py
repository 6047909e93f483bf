"""fieldtool periods."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldtool.cli.common import PATH, json_option, open_store, print_json
from fieldtool.errors import InputError
from fieldtool.language import _

if TYPE_CHECKING:
    from fieldtool.custody.reports import Missing, Report


@click.command(help=_("List archived periods and their gaps, newest first, or write their papers."))
@click.option("--type", "kind", type=click.Choice(("two-hour", "shift", "daily")), help=_("Type of report"))
@click.option("--line", metavar="N", help=_("Only periods that have this line, and its own figures."))
@click.option("--from", "since", metavar="DATE", help=_("First day"))
@click.option("--to", "until", metavar="DATE", help=_("Last day"))
@click.option("--system", metavar="NAME", help=_("Only this metering system."))
@click.option(
    "--paper",
    type=click.Choice(("report", "passport", "act", "log")),
    help=_("Write this as PDF and XLSX: the log for the whole list, another for each period that has it."),
)
@click.option("--out", type=PATH, metavar="DIR", help=_("Where to write; by default under the data folder."))
@click.option("--print", "to_printer", is_flag=True, help=_("Also print the PDF files with lp."))
@json_option
def periods(
    paper: str | None, out: Path | None, to_printer: bool, as_json: bool, **filters: str | None
) -> None:
    from fieldtool.custody.reports import list_reports
    from fieldtool.fields import from_form
    from fieldtool.reports.printer import send_to_printer
    from storage.archives import Filter

    if (out or to_printer) and not paper:
        raise InputError(_("--out and --print need --paper"))
    wanted = from_form(Filter, filters)
    with open_store() as store:
        entries, folder = list_reports(store, wanted), out or store.folder / "reports"
    if not paper:
        _list(entries, wanted.line, as_json)
        return
    paths = _write(entries, paper, wanted.line, folder)
    if as_json:
        print_json(list(map(str, paths)))
    else:
        click.echo("\n".join(map(str, paths)))
    if to_printer:
        send_to_printer(paths)


def _write(entries: "list[Report | Missing]", paper: str, line: int | None, folder: Path) -> list[Path]:
    from fieldtool.custody.papers import papers_of, write_log, write_paper
    from fieldtool.custody.reports import Report

    reports = [entry for entry in entries if isinstance(entry, Report)]
    if not reports:
        raise InputError(_("No period matches the filter"))
    if paper == "log":
        return write_log(entries, line, folder)
    # If none has that paper, the first says why not.
    having = [report for report in reports if paper in papers_of(report)] or reports
    return [path for report in having for path in write_paper(report, paper, folder)]


def _list(entries: "list[Report | Missing]", line: int | None, as_json: bool) -> None:
    from rich.console import Console

    from fieldtool.custody.reports import HEADINGS, Missing, Report
    from fieldtool.procedures.papers.document import Column, Grid
    from fieldtool.reports.terminal import render_grid

    if as_json:
        kinds = {"periods": Report, "gaps": Missing}
        print_json(
            {key: [each.plain() for each in entries if type(each) is kind] for key, kind in kinds.items()}
        )
    elif entries:
        grid = Grid("", [Column(_(heading)) for heading in HEADINGS], [each.cells(line) for each in entries])
        Console(width=200).print(render_grid(grid))
    else:
        click.echo(_("No period matches the filter"))
