"""fieldtool bundle."""

import sys
from pathlib import Path

import click

from fieldtool.cli.common import PATH, open_store
from fieldtool.cli.secrets import ask_passphrase
from fieldtool.language import _


@click.group(help=_("Sync by USB stick. At headquarters, fieldtool hq bundle answers."))
def bundle() -> None:
    pass


@bundle.command(help=_("Write the outbox to a stick."))
@click.argument("folder", metavar="DIR", type=PATH)
@click.option("--code", help=_("Also ask to enrol, with this one-time code."))
def export(folder: Path, code: str | None) -> None:
    from sync.bundle import ask_to_enrol, export_bundle

    with open_store() as store:
        if code:
            ask_to_enrol(store, code, ask_passphrase())
        click.echo(export_bundle(store, folder))


@bundle.command(
    "import",
    help=_("Take in headquarters' reply, from its file or from the stick's folder."),
    epilog=_("Exit status: 0 all taken in, 1 something was refused."),
)
@click.argument("path", type=PATH)
def take_in(path: Path) -> None:
    from sync.bundle import import_bundle

    with open_store() as store:
        report = import_bundle(store, path)
    click.echo("\n".join(report.lines()))
    sys.exit(1 if report.refusals else 0)
