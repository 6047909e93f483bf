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
def report(name: str, out: Path | None) -> None:
    from sync.printing import print_record

    with open_store() as store:
        for path in print_record(store, name, out):
            click.echo(path)
