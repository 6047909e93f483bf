"""fieldtool template."""

from pathlib import Path

import click

from fieldtool.cli.common import PATH
from fieldtool.errors import InputError
from fieldtool.language import _


@click.command(help=_("Write a commented job and an empty table of runs, to fill in for fieldtool calc."))
@click.argument("procedure_id", metavar="PROCEDURE")
@click.option("--out", type=PATH, metavar="DIR", default=".", help=_("Where to write; by default here."))
def template(procedure_id: str, out: Path) -> None:
    from fieldtool import procedures
    from fieldtool.folders import write_whole
    from fieldtool.importing.templates import job_template, table_template

    procedure = procedures.find(procedure_id)
    files = {out / f"{procedure.id}.job.toml": job_template(procedure).encode()}
    if procedure.run_model:
        files[out / f"{procedure.id}.runs.csv"] = table_template(procedure.run_model)
    if taken := next((path for path in files if path.exists()), None):
        raise InputError(_("{path} already exists; move it, or give another --out", path=taken))
    for path, content in files.items():
        write_whole(path, content)
        click.echo(path)
