"""fieldtool backup."""

import os
from pathlib import Path

import click

from fieldtool.errors import InputError
from fieldtool.folders import data_folder
from fieldtool.language import _


@click.command(
    help=_("Copy the database, with your sealed key, to a new file."),
    epilog=_("TARGET is the file, or a folder to make it in. The app may be running."),
)
@click.argument("target", default=".")
def backup(target: str) -> None:
    from storage.backup import back_up

    if target.endswith(("/", os.sep)) and not Path(target).is_dir():
        raise InputError(_("There is no folder {folder}; is the stick plugged in?", folder=target))
    click.echo(back_up(data_folder(), Path(target)))
