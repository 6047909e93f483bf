"""fieldtool list and fieldtool report."""

from dataclasses import asdict
from pathlib import Path

import click

from fieldtool.cli.common import PATH, json_option, open_store, print_json
from fieldtool.language import _


@click.command("list", help=_("List this laptop's verifications, newest first."))
@json_option
def list_verifications(as_json: bool) -> None:
    from rich.console import Console

    from fieldtool.procedures.document import Column, Grid
    from fieldtool.reports.terminal import render_grid
    from storage.verifications import HEADINGS

    with open_store() as store:
        listed = store.verifications.latest()
    if as_json:
        print_json([asdict(each) for each in listed])
    elif listed:
        columns = [Column(_(heading), prose=True) for heading in HEADINGS]
        Console().print(render_grid(Grid("", columns, [each.cells() for each in listed])))
    else:
        click.echo(_("No verifications yet."))


@click.command(
    help=_("Write a signed verification's protocol, certificate and record."),
    epilog=_("ID is its number in fieldtool list, its protocol's number, or its record's id."),
)
@click.argument("name", metavar="ID")
@click.option("--out", type=PATH, metavar="DIR", help=_("Where to write; by default under the data folder."))
def report(name: str, out: Path | None) -> None:
    from sync.printing import print_record

    with open_store() as store:
        for path in print_record(store, name, out):
            click.echo(path)
