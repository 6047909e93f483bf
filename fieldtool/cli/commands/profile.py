"""fieldtool profile."""

from pathlib import Path

import click

from fieldtool.cli.common import PATH, table_source
from fieldtool.language import _


@click.group(help=_("List, show and make the profiles of instruments."))
def profile() -> None:
    pass


@profile.command("list", help=_("List the profiles and their files."))
def list_profiles() -> None:
    from fieldtool.devices.profiles.files import profile_paths

    for name, path in profile_paths().items():
        click.echo(f"{name:<20} {path}")


@profile.command(help=_("Check a profile, by its name or path, and print it."))
@click.argument("name")
def show(name: str) -> None:
    from fieldtool.devices.profiles.files import as_toml, load_profile

    click.echo(as_toml(load_profile(name)), nl=False)


@profile.command("import", help=_("Make a profile from a CSV or XLSX list of registers."))
@click.argument("file", type=PATH)
@click.argument("name")
@click.option("--dialect", type=click.Choice(("standard", "enron", "modicon")), help=_("Dialect"))
@click.option(
    "--numbering",
    type=click.Choice(("as-is", "from-1", "reference")),
    help=_("Its addresses are as on the wire, counted from 1, or references such as 40001."),
)
def import_list(file: Path, name: str, dialect: str | None, numbering: str | None) -> None:
    from fieldtool.devices.profiles.files import new_path, save_profile
    from fieldtool.devices.profiles.register_list import ListImport, profile_from_list
    from fieldtool.fields import from_form

    path = new_path(name)
    how = from_form(
        ListImport, {"file": str(file), "profile": name, "dialect": dialect, "numbering": numbering}
    )
    source = table_source(file)
    made = profile_from_list(how, source if isinstance(source, str) else None)
    save_profile(path, made)
    if made.note:
        click.echo(made.note, err=True)
    click.echo(path)
