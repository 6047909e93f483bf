"""fieldtool demo."""

from pathlib import Path

import click

from fieldtool.cli.commands.bench import defect_option
from fieldtool.cli.common import PATH
from fieldtool.cli.console import console_options, is_attended, open_app
from fieldtool.language import _

WATCHED_SPEED, UNATTENDED_SPEED = 30, 2000


@click.command(help=_("Try the app on a sample site, with a simulator and headquarters running."))
@click.argument("procedure_id", metavar="[PROCEDURE]", default="mi-1974")
@click.option("--unattended", is_flag=True, help=_("Go through it without the screens."))
@click.option(
    "--out",
    type=PATH,
    metavar="DIR",
    default="demo-output",
    help=_("Where the papers go; demo-output by default."),
)
@defect_option
@console_options
def demo(procedure_id: str, unattended: bool, out: Path, defects: tuple[str, ...]) -> None:
    from fieldtool.demo.stage import staged
    from fieldtool.demo.unattended import complete
    from sync.client import headquarters_of
    from sync.printing import print_record

    watched = is_attended() and not unattended
    click.echo(_("Starting the simulator and headquarters…"), err=True)
    with staged(procedure_id, WATCHED_SPEED if watched else UNATTENDED_SPEED, defects) as (store, sample):
        if watched:
            open_app(store, sample)
        else:
            out.mkdir(parents=True, exist_ok=True)
            complete(store, sample, click.echo)
        # The scratch folder is about to go, so keep the last papers.
        if signed := next((each for each in store.verifications.latest() if each.protocol), None):
            click.echo("\n".join(map(str, print_record(store, signed.id, out))))
        if not headquarters_of(store):
            click.echo(
                _("There is no receipt, since headquarters is not installed: pip install 'fieldtool[server]'")
            )
