"""fieldtool hq arshin, numbers and papers."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldtool.cli.commands.hq.office import actor, database_option, open_office
from fieldtool.cli.common import PATH
from fieldtool.folders import write_whole
from fieldtool.language import _

if TYPE_CHECKING:
    from sync.headquarters.arshin.upload import Checked

out_option = click.option(
    "--out", type=PATH, metavar="DIR", default=".", help=_("Where to write; the current folder by default.")
)


@click.command(
    help=_("Write upload XML for ФГИС «Аршин»: the protocols named, or else all that are not yet exported."),
    epilog=_("Exit status: 0 all are ready, 1 some lack something and were left out."),
)
@click.argument("names", metavar="[PROTOCOL]...", nargs=-1)
@out_option
@click.option("--check", is_flag=True, help=_("Only list what is due, with deadlines and what is missing."))
@click.option("--protocols", is_flag=True, help=_("Attach each protocol as PDF."))
@click.option(
    "--sign-cipher", metavar="TEXT", help=_("Set the cipher of the verification mark, and keep it.")
)
@database_option
def arshin(
    names: tuple[str, ...],
    out: Path,
    check: bool,
    protocols: bool,
    sign_cipher: str | None,
    database: str | None,
) -> None:
    office = open_office(database)
    from fieldtool.fields import from_form
    from sync.headquarters import register
    from sync.headquarters.arshin import settings, upload

    if sign_cipher:
        with office.database.writing() as db:
            chosen = settings.load(db).plain() | {"sign_cipher": sign_cipher}
            settings.save(db, actor(), from_form(settings.Settings, chosen))
    with office.database.reading() as db:
        named = {row.digest: row for row in (register.find(db, name) for name in names)}
        rows = [*named.values()] or [
            row for row in db.execute(upload.pending()) if check or not row.exported_at
        ]
        checked = upload.check(db, rows, protocols)
    for each in checked:
        _describe(each)
    if not checked:
        click.echo(_("Nothing is waiting to be exported."))
    elif not check:
        for name, content in upload.pack(checked).items():
            write_whole(out / name, content)
            click.echo(out / name)
        upload.note_exported(office.database, actor(), checked)
    sys.exit(1 if any(each.problems for each in checked) else 0)


def _describe(checked: "Checked") -> None:
    from sync.headquarters.database import today

    row, left = checked.row, (checked.deadline - today()).days
    notes = [
        f"{_('Submit by')} {checked.deadline:%d.%m.%Y}",
        _("days left: {count}", count=left) if left >= 0 else _("days overdue: {count}", count=-left),
        *([f"{_('Exported')} {row.exported_at.astimezone():%d.%m.%Y}"] if row.exported_at else []),
    ]
    click.echo(f"{row.number}  {row.name}\n  {', '.join(notes)}")
    for problem in checked.problems:
        click.echo("  " + _("Left out: {problem}", problem=problem))
    for warning in checked.warnings:
        click.echo("  " + _("Take note: {warning}", warning=warning))


@click.command(
    help=_("Take the registry's record numbers back, and write each final certificate or notice."),
    epilog=_("Give a CSV or XLSX table of protocols' numbers and registry numbers, or one such pair."),
)
@click.argument("source", metavar="FILE|PROTOCOL")
@click.argument("number", required=False)
@out_option
@database_option
def numbers(source: str, number: str | None, out: Path, database: str | None) -> None:
    office = open_office(database)
    from fieldtool.importing.text import blaming, read_bytes
    from sync.headquarters.arshin import numbers, upload
    from sync.headquarters.dossier import Dossier

    with blaming(Path(source)):
        pairs = [(source, number)] if number else numbers.read_table(read_bytes(Path(source)))
    for row in numbers.enter(office.database, actor(), pairs):
        with office.database.reading() as db:
            dossier = Dossier(db, row.digest)
        name = "certificate.pdf" if row.verdict == "fit" else "notice.pdf"
        write_whole(path := out / f"{upload.file_stem(row)}-{name}", dossier.file(name))
        click.echo(f"{row.number}  {row.registry_number}  {path}")


@click.command(help=_("Write a record's papers as headquarters holds them, with its receipt."))
@click.argument("name", metavar="PROTOCOL")
@out_option
@database_option
def papers(name: str, out: Path, database: str | None) -> None:
    office = open_office(database)
    from sync.headquarters.arshin import upload
    from sync.headquarters.dossier import Dossier

    with office.database.reading() as db:
        dossier = Dossier(db, name)
    for file in dossier.file_names():
        write_whole(path := out / f"{upload.file_stem(dossier.row)}-{file}", dossier.file(file))
        click.echo(path)
