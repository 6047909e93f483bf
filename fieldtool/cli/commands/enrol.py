"""fieldtool enrol."""

import click

from fieldtool.cli.common import ask_passphrase, open_store
from fieldtool.language import _


@click.command(help=_("Register your key at headquarters with a one-time code."))
@click.argument("url")
@click.argument("code")
def enrol(url: str, code: str) -> None:
    from sync import client, identity, keys

    with open_store() as store:
        identity.require_identity(store)
        headquarters = client.enrol(store, url, code, ask_passphrase())
    click.echo(
        _("Enrolled. Headquarters signs with key {key}.", key=keys.fingerprint(headquarters.public_key))
    )
