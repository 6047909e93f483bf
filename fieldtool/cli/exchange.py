"""fieldtool enrol and fieldtool sync."""

import sys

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


@click.command(
    help=_("Send the outbox to headquarters."),
    epilog=_("Exit status: 0 all delivered, 1 a record was refused, 3 offline with records still waiting."),
)
def sync() -> None:
    from sync.client import send_outbox

    with open_store() as store:
        report = send_outbox(store)
    click.echo("\n".join(report.lines()))
    sys.exit(1 if report.refusals else 3 if report.offline else 0)
