"""What headquarters' commands share."""

import getpass
from typing import TYPE_CHECKING

import click

from fieldtool.errors import FieldtoolError
from fieldtool.folders import data_folder
from fieldtool.language import _

if TYPE_CHECKING:
    from sync.headquarters.office import Office

database_option = click.option(
    "--database",
    metavar="URL",
    envvar="FIELDTOOL_HQ_DATABASE",
    help=_("A PostgreSQL URL; by default FIELDTOOL_HQ_DATABASE, or else SQLite in the data folder."),
)


def open_office(database: str | None) -> "Office":
    """Call it before importing anything that needs the server extra."""
    from sync.headquarters import is_installed

    if not is_installed():
        raise FieldtoolError(_("Headquarters needs the server extra: pip install 'fieldtool[server]'"))
    from sync.headquarters.office import Office

    return Office(data_folder() / "headquarters", database)


def actor() -> str:
    """Who the log says did it."""
    try:
        return f"console:{getpass.getuser()}"
    except (KeyError, OSError):  # A container may run under a number with no name.
        return "console"
