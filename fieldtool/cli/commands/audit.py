"""fieldtool audit."""

import sys

import click

from fieldtool.cli.common import open_store
from fieldtool.errors import FieldtoolError
from fieldtool.fields.validation import shortened
from fieldtool.language import _


@click.command(
    help=_("Check the journal's chain, and list who changed what."),
    epilog=_("Exit status: 0 every journal is sound, 1 one was altered."),
)
@click.argument("name", metavar="[ID]", required=False)
def audit(name: str | None) -> None:
    from fieldtool.guide.changes import changes
    from sync.audit import sound_entries

    altered = 0
    with open_store() as store:
        chosen = [store.verifications.find(name)] if name else store.verifications.latest()[::-1]
        for listed in chosen:
            click.echo(shortened("  ".join(filter(None, listed.cells())), 400))
            try:
                for entry, text in changes(sound_entries(store, listed)):
                    click.echo(shortened(f"  {entry.at:%d.%m.%Y %H:%M:%S}  {entry.author}  {text}", 4000))
            except FieldtoolError as error:
                altered += 1
                click.echo("  " + _("ALTERED. {cause}", cause=error))
    click.echo(_("Journals checked: {count}. Altered: {altered}.", count=len(chosen), altered=altered))
    sys.exit(1 if altered else 0)
