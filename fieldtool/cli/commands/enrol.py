"""fieldtool enrol."""

from pathlib import Path

import click

from fieldtool.cli.common import PATH, open_store
from fieldtool.cli.secrets import ask_passphrase
from fieldtool.language import _


@click.command(help=_("Register your key at headquarters with a one-time code."))
@click.argument("url")
@click.argument("code")
@click.option(
    "--ca", type=PATH, metavar="FILE", help=_("The certificate of your company's CA, in PEM or DER.")
)
@click.option("--proxy", metavar="URL", help=_("An HTTP proxy to use from now on."))
@click.option("--allow-http", is_flag=True, help=_("Allow plain HTTP beyond this machine."))
def enrol(url: str, code: str, ca: Path | None, proxy: str | None, allow_http: bool) -> None:
    from sync import client, identity, keys

    with open_store() as store:
        identity.require_identity(store)
        headquarters = client.enrol(
            store, url, code, ask_passphrase(), ca=ca, proxy=proxy, allow_http=allow_http
        )
    click.echo(
        _("Enrolled. Headquarters signs with key {key}.", key=keys.fingerprint(headquarters.public_key))
    )
