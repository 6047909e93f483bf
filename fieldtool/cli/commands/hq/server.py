"""fieldtool hq serve, backup and bundle."""

import gc
import socket
import ssl
import sys
from pathlib import Path

import click

from fieldtool.cli.commands.hq.office import actor, database_option, open_office
from fieldtool.cli.common import PATH, child_option
from fieldtool.errors import FieldtoolError, InputError
from fieldtool.folders import write_whole
from fieldtool.language import _


@click.command(
    help=_("Serve on this machine's loopback until stopped."),
    epilog=_("The first line printed is the address."),
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8470, help=_("8470 by default; 0 picks a free one.")
)
@click.option("--host", default="127.0.0.1", help=_("The address to listen on; loopback by default."))
@click.option(
    "--cert", type=PATH, metavar="FILE", help=_("The server's certificate chain in PEM, for HTTPS.")
)
@click.option("--key", type=PATH, metavar="FILE", help=_("Its private key, unless that is in the same file."))
@click.option("--allow-http", is_flag=True, help=_("Allow plain HTTP beyond this machine."))
@database_option
@child_option
def serve(
    port: int, host: str, cert: Path | None, key: Path | None, allow_http: bool, database: str | None
) -> None:
    from sync.link import is_loopback

    if not (cert or allow_http or is_loopback(host)) or (key and not cert):
        raise InputError(_("Plain HTTP is open to eavesdroppers; give --cert, or --allow-http"))
    office = open_office(database)
    import uvicorn

    from sync.headquarters.web.app import create_app

    config = uvicorn.Config(
        create_app(office),
        log_level="warning",
        ssl_certfile=cert,
        ssl_keyfile=key,
        timeout_graceful_shutdown=5,
    )
    try:
        config.load()
    except (ssl.SSLError, FileNotFoundError):
        raise InputError(_("{path} and its key are not a certificate and key in PEM", path=cert)) from None
    is_version_6 = ":" in host
    listener = socket.create_server((host, port), family=socket.AF_INET6 if is_version_6 else socket.AF_INET)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Or each reply waits 40 ms for an ACK.
    name = f"[{host}]" if is_version_6 else host
    click.echo(f"{'https' if cert else 'http'}://{name}:{listener.getsockname()[1]}")
    gc.freeze()  # What is loaded by now lives for ever, and need not be swept again with each record.
    uvicorn.Server(config).run([listener])


@click.command(help=_("Copy the SQLite database and its secret into a new folder, even while serving."))
@click.argument("folder", metavar="DIR", type=PATH)
@database_option
def backup(folder: Path, database: str | None) -> None:
    for path in open_office(database).back_up(actor(), folder):
        click.echo(path)


@click.command(
    help=_("Take in a bundle, or every bundle on a USB stick, and write each reply beside it."),
    epilog=_("Exit status: 0 all taken in, 1 something was refused."),
)
@click.argument("path", type=PATH)
@database_option
def bundle(path: Path, database: str | None) -> None:
    office = open_office(database)
    from sync.bundle import OUTGOING
    from sync.headquarters.replies import answer_bundle

    office.open_for_records()
    paths, is_clean = sorted(path.glob(f"*{OUTGOING}")) if path.is_dir() else [path], True
    if not paths:
        raise InputError(_("{folder} holds no bundle for headquarters", folder=path))
    for each in paths:
        try:
            name, content, reply = answer_bundle(office, actor(), each.read_bytes())
        except FieldtoolError as error:  # One laptop's trouble holds up no other.
            click.echo(f"{each}: {error}", err=True)
            is_clean = False
            continue
        write_whole(each.with_name(name), content)
        counts = {"taken": len(reply.receipts), "refused": len(reply.refusals)}
        click.echo(
            _("Taken in: {taken}. Refused: {refused}. Reply: {path}", path=each.with_name(name), **counts)
        )
        is_clean &= not reply.refusals
    sys.exit(0 if is_clean else 1)
