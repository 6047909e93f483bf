"""fieldtool hq invite, keys, revoke and user."""

import click

from fieldtool.cli.commands.hq.office import actor, database_option, open_office
from fieldtool.cli.secrets import ask_new_secret
from fieldtool.language import _


@click.command(help=_("Issue a one-time code with which a verifier enrols."))
@click.argument("name")
@database_option
def invite(name: str, database: str | None) -> None:
    click.echo(open_office(database).invite(name, actor()))


@click.command(help=_("List the verifiers' keys."))
@database_option
def keys(database: str | None) -> None:
    office = open_office(database)
    from sync.headquarters import keyring
    from sync.keys import fingerprint

    click.echo(_("Headquarters signs with key {key}.", key=fingerprint(office.public_key)))
    with office.database.reading() as db:
        for key in keyring.every_key(db):
            click.echo(f"{fingerprint(key.public_key)}  {key.name}: {_(keyring.STATE_NAMES[key.state])}")


@click.command(
    help=_("Revoke a key and its successors. Whatever they send from now on is held for review."),
    epilog=_("KEY is the fingerprint, or at least its first eight digits."),
)
@click.argument("key")
@click.argument("reason")
@database_option
def revoke(key: str, reason: str, database: str | None) -> None:
    office = open_office(database)
    from sync.headquarters import keyring
    from sync.keys import fingerprint

    with office.database.writing() as db:
        revoked = keyring.revoke(db, actor(), key, reason)
    for each in revoked:
        click.echo(f"{fingerprint(each.public_key)}  {each.name}: {_('revoked')}")


@click.command(help=_("Make an account for the web pages, or give one a new password and role."))
@click.argument("name")
@click.option("--role", type=click.Choice(("viewer", "administrator")), required=True, help=_("Account role"))
@database_option
def user(name: str, role: str, database: str | None) -> None:
    office = open_office(database)
    from fieldtool.fields import from_form
    from sync.headquarters import accounts

    typed = {"name": name, "role": role, "password": ask_new_secret(_("Password"))}
    accounts.set_up(office.database, actor(), from_form(accounts.Account, typed))
    click.echo(_("The account is ready."))
