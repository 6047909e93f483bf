"""fieldtool about."""

import click

from fieldtool.about import about_lines
from fieldtool.folders import data_folder
from fieldtool.language import _


@click.command(help=_("Show the version and the core's SHA-256."))
def about() -> None:
    click.echo("\n".join(about_lines(data_folder())))
