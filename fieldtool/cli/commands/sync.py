"""fieldtool sync."""

import sys

import click

from fieldtool.cli.common import open_store
from fieldtool.language import _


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
