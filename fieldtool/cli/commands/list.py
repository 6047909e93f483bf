"""fieldtool list."""

from dataclasses import asdict

import click

from fieldtool.cli.common import json_option, open_store, print_json
from fieldtool.language import _


@click.command("list", help=_("List this laptop's verifications, newest first."))
@json_option
def list_verifications(as_json: bool) -> None:
    from rich.console import Console

    from fieldtool.procedures.papers.document import Column, Grid
    from fieldtool.reports.terminal import render_grid
    from storage.listing import HEADINGS

    with open_store() as store:
        listed = store.verifications.latest()
    if as_json:
        print_json([asdict(each) for each in listed])
    elif listed:
        columns = [Column(_(heading), prose=True) for heading in HEADINGS]
        Console().print(render_grid(Grid("", columns, [each.cells() for each in listed])))
    else:
        click.echo(_("No verifications yet."))
