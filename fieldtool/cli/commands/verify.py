"""fieldtool verify."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import click

from fieldtool.cli.common import PATH, open_store
from fieldtool.errors import shortened
from fieldtool.folders import data_folder
from fieldtool.importing.text import blaming, decode, read_bytes
from fieldtool.language import _
from fieldtool.procedures.record import Record
from fieldtool.reports.attachment import embedded_record, is_pdf
from fieldtool.verdicts import VERDICT_NAMES

if TYPE_CHECKING:
    from sync.parcels import Colleague


@click.command(
    help=_("Check a record or a PDF offline: its signature, and its verdict recomputed."),
    epilog=_("Exit status: 0 both hold, 1 refused, 2 not a record."),
)
@click.argument("path", metavar="FILE", type=PATH)
@click.option("--known-only", is_flag=True, help=_("Also require that the signer's key is a known one."))
def verify(path: Path, known_only: bool) -> None:
    from sync import keys, messages
    from sync.envelope import BadSignature, Envelope

    with blaming(path):
        content = read_bytes(path)
        envelope = Envelope.parse(
            embedded_record(content) if is_pdf(content) else decode(content), messages.RECORD
        )
        try:
            record = messages.open_record(envelope)
        except BadSignature as error:
            _refuse(str(error))
    owner = _known_keys().get(keys.key_id(record.public_key))
    _describe(record)
    click.echo(_("Signature: valid, by key {key}", key=keys.fingerprint(record.public_key)))
    if owner and owner.revoked:
        click.echo(_("This key belonged to {name}, and headquarters has REVOKED it.", name=owner.name))
    elif owner:
        click.echo(_("This key is known: it belongs to {name}.", name=owner.name))
    else:
        click.echo(
            _("This key is NOT known here, so the signer's name is only a claim; see fieldtool key trust.")
        )
    if discrepancy := record.discrepancy():
        _refuse(_("The result does not recompute: {discrepancy}", discrepancy=discrepancy))
    click.echo(_("Recomputed from the readings: the same result."))
    if is_pdf(content):
        click.echo(_("The signature covers the embedded record, not the printed pages; compare them."))
    if known_only and (not owner or owner.revoked):
        _refuse(_("The signer's key is not a known one"))


def _describe(record: Record) -> None:
    click.echo(
        _(
            "Protocol {number} of {day}: {verdict}",
            number=shortened(record.number),
            day=f"{record.verified_on:%d.%m.%Y}",
            verdict=_(VERDICT_NAMES[record.verdict]) if record.verdict else "—",
        )
    )
    click.echo(_("Verifier: {name}, {organisation}", **record.verifier.plain()))
    if record.supersedes:
        click.echo(_("It corrects protocol {number}.", number=shortened(record.supersedes.number)))
    if record.simulated:
        click.echo(_("SIMULATED: these readings came from the simulator."))


def _known_keys() -> dict[str, "Colleague"]:
    """Checking a file must not leave a database behind on a machine that has none."""
    from storage.store import DATABASE_NAME
    from sync.identity import known_keys

    if not (data_folder() / DATABASE_NAME).exists():
        return {}
    with open_store() as store:
        return known_keys(store)


def _refuse(cause: str) -> NoReturn:
    click.echo(_("REFUSED. {cause}", cause=cause), err=True)
    sys.exit(1)
