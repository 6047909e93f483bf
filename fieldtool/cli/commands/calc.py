"""fieldtool calc."""

import sys
from pathlib import Path

import click

from fieldtool.cli.common import PATH, json_option, print_json, table_source
from fieldtool.errors import InputError
from fieldtool.importing.jobs import load_job
from fieldtool.importing.text import blaming
from fieldtool.language import _
from fieldtool.procedures.procedure import AnyProcedure, Job
from fieldtool.procedures.result import Result

EXIT_STATUS = {None: 0, "fit": 0, "unfit": 1, "incomplete": 3}


@click.command(
    help=_("Compute the verdict of a job file, storing nothing."),
    epilog=_("Exit status: 0 fit or no verdict applies, 1 unfit, 2 bad input, 3 incomplete."),
)
@click.argument("job_path", metavar="JOB", type=PATH)
@click.option("--runs", type=PATH, metavar="TABLE", help=_("Take the runs from a CSV or XLSX table."))
@json_option
@click.option("--pdf", type=PATH, metavar="FILE", help=_("Write the protocol, marked as unsigned."))
def calc(job_path: Path, runs: Path | None, as_json: bool, pdf: Path | None) -> None:
    if pdf and pdf.resolve() in (job_path.resolve(), runs and runs.resolve()):
        raise InputError(_("--pdf: {path} is an input file; give another name", path=pdf))
    table = table_source(runs) if runs else None
    procedure, job = load_job(job_path, table)
    with blaming(job_path, table):
        result: Result = procedure.calculate(job)
    if pdf:
        _write_pdf(procedure, job, pdf)
    if as_json:
        print_json(result.plain())
    else:
        _print_review(procedure, job, result)
    sys.exit(EXIT_STATUS[result.verdict])


def _print_review(procedure: AnyProcedure, job: Job, result: Result) -> None:
    from rich.console import Console

    from fieldtool.procedures.papers.summary import summary
    from fieldtool.reports.terminal import render_blocks

    Console().print(render_blocks(summary(procedure, job, result)))


def _write_pdf(procedure: AnyProcedure, job: Job, path: Path) -> None:
    from fieldtool.folders import write_whole
    from fieldtool.integrity import this_core
    from fieldtool.procedures.papers.protocol import unsigned_protocol
    from fieldtool.reports.pdf import render_pdf

    write_whole(path, render_pdf(unsigned_protocol(procedure, job, this_core())))
