"""fieldtool hq."""

import socket
from typing import TYPE_CHECKING

import click

from fieldtool.cli.common import child_option
from fieldtool.errors import FieldtoolError
from fieldtool.folders import data_folder
from fieldtool.language import _

if TYPE_CHECKING:
    from sync.headquarters.office import Office


@click.group(help=_("Run headquarters, the server that takes in signed records."))
def hq() -> None:
    pass


@hq.command(help=_("Serve on this machine's loopback until stopped."))
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8470, help=_("8470 by default; 0 picks a free one.")
)
@child_option
def serve(port: int) -> None:
    office = _open_office()
    import uvicorn

    from sync.headquarters.api import create_app

    listener = socket.create_server(("127.0.0.1", port))
    click.echo(f"http://127.0.0.1:{listener.getsockname()[1]}")
    uvicorn.Server(uvicorn.Config(create_app(office), log_level="warning")).run([listener])


@hq.command(help=_("Issue a one-time code with which a verifier enrols."))
@click.argument("name")
def invite(name: str) -> None:
    click.echo(_open_office().invite(name))


def _open_office() -> "Office":
    from sync.headquarters import is_installed

    if not is_installed():
        raise FieldtoolError(_("Headquarters needs the server extra: pip install 'fieldtool[server]'"))
    from sync.headquarters.office import Office

    return Office(data_folder() / "headquarters")
