"""fieldtool restore."""

from pathlib import Path

import click

from fieldtool.cli.common import PATH
from fieldtool.folders import data_folder
from fieldtool.language import _


@click.command(help=_("Put a backup in place of the database, keeping the old one."))
@click.argument("path", metavar="FILE", type=PATH)
@click.option("--force", is_flag=True, help=_("Restore even if the database holds later work."))
def restore(path: Path, force: bool) -> None:
    from storage import backup

    kept, losses = backup.restore(data_folder(), path, over_newer=force)
    click.echo(_("Restored from {path}.", path=path))
    for loss in losses:
        click.echo(loss)
    if kept:
        click.echo(_("The database that was here is kept as {path}.", path=kept))
