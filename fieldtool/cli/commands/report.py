"""fieldtool report."""

from pathlib import Path

import click

from fieldtool.cli.common import PATH, open_store
from fieldtool.language import _


@click.command(
    help=_("Write a signed verification's protocol, certificate and record."),
    epilog=_("ID is its number in fieldtool list, its protocol's number, or its record's id."),
)
@click.argument("name", metavar="ID")
@click.option("--out", type=PATH, metavar="DIR", help=_("Where to write; by default under the data folder."))
@click.option("--print", "to_printer", is_flag=True, help=_("Also print the PDF files with lp."))
def report(name: str, out: Path | None, to_printer: bool) -> None:
    from fieldtool.reports.printer import send_to_printer
    from sync.printing import print_record

    with open_store() as store:
        paths = print_record(store, name, out)
    click.echo("\n".join(map(str, paths)))
    if to_printer:
        send_to_printer(paths)
