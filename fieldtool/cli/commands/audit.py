"""fieldtool audit."""

import sys
from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING

import click

from fieldtool.cli.common import open_store
from fieldtool.errors import FieldtoolError, shortened
from fieldtool.language import _

if TYPE_CHECKING:
    from storage import Store


@click.command(
    help=_("Check the journal's chain, and list who changed what."),
    epilog=_("Exit status: 0 every journal is sound, 1 one was altered."),
)
@click.argument("name", metavar="[ID]", required=False)
def audit(name: str | None) -> None:
    from fieldtool.guide.changes import changes
    from storage.database import StorageError
    from sync.audit import sound_entries

    altered = 0
    with open_store() as store:
        chosen = [store.verifications.find(name)] if name else store.verifications.latest()[::-1]
        for listed in chosen:
            click.echo(shortened("  ".join(filter(None, listed.cells())), 400))
            try:
                for entry, text in changes(sound_entries(store, listed)):
                    click.echo(_line(entry.at, entry.author, text))
            except FieldtoolError as error:
                if isinstance(error, StorageError) and error.is_damage:  # Nobody's doing.
                    raise
                altered += 1
                click.echo("  " + _("ALTERED. {cause}", cause=error))
        if not name:
            _section(_("Withdrawn periods"), list(_withdrawals(store)))
            _section(_("Journal of writes"), list(_writes(store)))
    click.echo(_("Journals checked: {count}. Altered: {altered}.", count=len(chosen), altered=altered))
    sys.exit(1 if altered else 0)


def _line(at: datetime, author: str, text: str) -> str:
    return shortened(f"  {at:%d.%m.%Y %H:%M:%S}  {author}  {text}", 4000)


def _section(heading: str, lines: list[str]) -> None:
    if lines:
        click.echo("\n".join([heading, *lines]))


def _withdrawals(store: "Store") -> Iterator[str]:
    from fieldtool.procedures.archive.moments import shown
    from fieldtool.procedures.archive.period import KINDS
    from storage.archives import Archives

    for at, author, reason, stored in Archives(store.database).withdrawals():
        period = stored.period
        yield _line(at, author, f"{stored.system}, {_(KINDS[period.kind])}, {shown(period.start)}: {reason}")


def _writes(store: "Store") -> Iterator[str]:
    """Values are as the instrument stores them."""
    from fieldtool.devices.ledger import OUTCOMES
    from storage.instruments import StoredLedger

    for write in reversed(StoredLedger(store.database, author="").writes(most=-1)):
        old = "—" if write["old"] is None else write["old"]
        text = (
            f"{write['instrument']} {write['point']} {old} → {write['new']}: {_(OUTCOMES[write['outcome']])}"
        )
        yield _line(datetime.fromisoformat(write["at"]), write["author"], text)
