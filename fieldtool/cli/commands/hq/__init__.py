"""fieldtool hq."""

import click

from fieldtool.cli.commands.hq import people, registry, server
from fieldtool.language import _

hq = click.Group(
    "hq",
    [
        *(server.serve, server.backup, server.bundle),
        *(people.invite, people.keys, people.revoke, people.user),
        *(registry.arshin, registry.numbers, registry.papers),
    ],
    help=_("Run headquarters, the server that takes in signed records."),
)
