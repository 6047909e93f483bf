"""fieldtool sync."""

import sys

import click

from fieldtool.cli.common import open_store
from fieldtool.language import _


@click.command(
    help=_("Send the outbox to headquarters.")
    + " "
    + _("It also brings down sites, instruments and earlier results."),
    epilog=_("Exit status: 0 all delivered, 1 a record was refused, 3 offline with records still waiting."),
)
@click.option(
    "--retries",
    type=click.IntRange(0),
    default=3,
    metavar="N",
    help=_("Failures in a row to sit out, with growing pauses; 3 by default."),
)
@click.option(
    "--proxy", metavar="URL", help=_("An HTTP proxy; by default the one enrolled with, or HTTPS_PROXY.")
)
def sync(retries: int, proxy: str | None) -> None:
    from sync.client import Patience, send_outbox

    def show_progress(done: int, total: int) -> None:
        click.echo(_("Sent {done} of {total}…", done=done, total=total), err=True)

    with open_store() as store:
        report = send_outbox(store, show_progress, Patience(retries), proxy)
    click.echo("\n".join(report.lines()))
    sys.exit(1 if report.refusals else 3 if report.waiting else 0)
