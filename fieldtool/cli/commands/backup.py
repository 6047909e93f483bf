"""fieldtool backup."""

from pathlib import Path

import click

from fieldtool.cli.common import PATH
from fieldtool.folders import data_folder
from fieldtool.language import _


@click.command(
    help=_("Copy the database, with your sealed key, to a new file."),
    epilog=_("TARGET is the file, or a folder to make it in. The app may be running."),
)
@click.argument("target", type=PATH, default=".")
def backup(target: Path) -> None:
    from storage.backup import back_up

    click.echo(back_up(data_folder(), target))
