"""fieldtool key."""

import click

from fieldtool.cli.common import open_store
from fieldtool.cli.secrets import ask_new_secret, ask_passphrase
from fieldtool.language import _


@click.group(help=_("Your signing key, and the keys that you know."))
def key() -> None:
    pass


@key.command(help=_("Show your public key."))
def show() -> None:
    from sync import identity, keys

    with open_store() as store:
        own = identity.require_identity(store)
    click.echo(_("Verifier: {name}, {organisation}", **own.verifier.plain()))
    click.echo(_("Public key: {key}", key=own.key.public))
    click.echo(_("Fingerprint: {fingerprint}", fingerprint=keys.fingerprint(own.key.public)))


@key.command(help=_("Replace your key and its passphrase. Headquarters learns of it at the next sync."))
@click.option(
    "--lost", is_flag=True, help=_("The passphrase is lost. The new key will need a new one-time code.")
)
def rotate(lost: bool) -> None:
    from sync import identity, keys

    with open_store() as store:
        identity.require_identity(store)
        new = identity.rotate_key(
            store, None if lost else ask_passphrase(), ask_new_secret(_("New passphrase"))
        )
    click.echo(_("Your key is replaced."))
    click.echo(_("Fingerprint: {fingerprint}", fingerprint=keys.fingerprint(new.key.public)))


@key.command(help=_("Make a colleague's public key a known one."))
@click.argument("public_key")
@click.argument("name")
def trust(public_key: str, name: str) -> None:
    from sync import identity, keys

    with open_store() as store:
        identity.trust(store, public_key, name)
    click.echo(_("Fingerprint: {fingerprint}", fingerprint=keys.fingerprint(public_key)))
