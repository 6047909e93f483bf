"""fieldtool collect."""

import contextlib
import signal
import sys
import time
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldtool.cli.common import PATH, json_option, open_store, print_json, table_source
from fieldtool.errors import InputError
from fieldtool.language import _

if TYPE_CHECKING:
    from fieldtool.devices.instruments import Instruments
    from storage.archives import Archives, Intake

INCOMPLETE = 3


@click.command(
    help=_("Read the flow computers' archives, store the new periods, and show the gaps."),
    epilog=_("Exit status: 0 done, 2 bad input, 3 something could not be read or stored."),
)
@click.option("--system", metavar="NAME", help=_("Only this metering system."))
@click.option(
    "--every",
    type=click.FloatRange(0, 10_000, min_open=True),
    metavar="MINUTES",
    help=_("Keep running, and read this often."),
)
@click.option("--table", type=PATH, metavar="FILE", help=_("Import a CSV or XLSX table instead."))
@click.option("--add", type=PATH, metavar="FILE", help=_("First set up the system that this file describes."))
@json_option
def collect(
    system: str | None, every: float | None, table: Path | None, add: Path | None, as_json: bool
) -> None:
    from fieldtool.custody import collecting
    from storage.archives import Archives
    from storage.instruments import instruments_of
    from sync.identity import identity_of

    if table and every:
        raise InputError(_("A table is imported once; leave out --every"))
    with open_store() as store:
        archives, identity = Archives(store.database), identity_of(store)
        instruments = instruments_of(store, identity.verifier.name if identity else "fieldtool collect")
        if add:
            system = _add(archives, instruments, add)
        if every:
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            with contextlib.suppress(KeyboardInterrupt):
                while True:
                    _show(archives, collecting.collect(archives, instruments, system), as_json)
                    time.sleep(every * 60)
            return
        intakes = (
            [collecting.import_table(archives, system, table_source(table))]
            if table
            else collecting.collect(archives, instruments, system)
        )
        _show(archives, intakes, as_json)
    sys.exit(INCOMPLETE if any(intake.problems for intake in intakes) else 0)


def _add(archives: "Archives", instruments: "Instruments", path: Path) -> str:
    from rich.console import Console

    from fieldtool.custody.collecting import reading
    from fieldtool.fields import from_file
    from fieldtool.importing.documents import load_document
    from fieldtool.importing.text import blaming
    from fieldtool.procedures.net_mass.tables import sample_blocks
    from fieldtool.reports.terminal import render_blocks
    from storage.systems import MeteringSystem

    with blaming(path):
        system = from_file(MeteringSystem, load_document(path))
    if system.link != "keyboard":
        with reading(instruments, system) as reader:
            sample = reader.sample()
            Console(stderr=True).print(render_blocks(sample_blocks(sample)))
            if not click.confirm(_("Does the flow computer's own report show the same?"), err=True):
                raise InputError(_("The system was not set up; mend the archives' layout in its profile"))
            reader.confirm(sample)
    archives.keep_system(system)
    return system.name


def _show(archives: "Archives", intakes: "list[Intake]", as_json: bool) -> None:
    from fieldtool.custody.reports import Missing
    from storage.archives import Filter

    gaps = [Missing(*gap) for intake in intakes for gap in archives.gaps(Filter(system=intake.system))]
    if as_json:
        print_json({"systems": list(map(asdict, intakes)), "gaps": [gap.plain() for gap in gaps]})
    else:
        lines = [*(line for intake in intakes for line in intake.lines()), *map(str, gaps)]
        click.echo("\n".join(lines) or _("No system has a link, so archives come only from tables."))
