"""fieldtool bench."""

import contextlib
import threading
from pathlib import Path
from typing import Any

import click

from fieldtool.cli.common import PATH, child_option, open_store
from fieldtool.language import _

defect_option = click.option(
    "--defect",
    "defects",
    multiple=True,
    metavar="DEFECT",
    help=_("Spoil the simulated OMNI: gain:INPUT:PCT, k:RUN:PCT or constant:DENSITOMETER:NAME:PCT."),
)


@click.command(
    help=_("Serve a simulated УПВА-Т and 9100 calibrator, wired to a simulated OMNI."),
    epilog=_(
        "It prints the addresses of the controller, the generator and the calibrator. Their profiles are "
        "bench-omni, bench-generator (or bench-generator-modbus) and bench-calibrator."
    ),
)
@click.option("--setup", type=PATH, metavar="FILE", help=_("The controller's memory; the demo's by default."))
@defect_option
@click.option("--pty", is_flag=True, help=_("Use pseudo-terminals instead of TCP."))
@click.option("--modbus-generator", is_flag=True, help=_("The generator speaks Modbus instead of text."))
@click.option(
    "--speed", type=click.FloatRange(1, 1e6), default=20, help=_("Times real speed; 20 by default.")
)
@click.option("--confirm", is_flag=True, help=_("Confirm all its points in this computer's data folder."))
@child_option
def bench(
    setup: Path | None,
    defects: tuple[str, ...],
    pty: bool,
    modbus_generator: bool,
    speed: float,
    confirm: bool,
) -> None:
    from fieldtool import demo
    from fieldtool.fields import from_file
    from fieldtool.importing.documents import load_document
    from fieldtool.importing.text import blaming
    from fieldtool.simulator.bench.memory import Memory
    from fieldtool.simulator.bench.rig import Rig, links_to

    path = setup or Path(demo.__file__).parent / "samples/omni.toml"
    with blaming(path):
        content = load_document(path)
        memory = from_file(Memory, content.get("answers", content) if isinstance(content, dict) else content)
    for defect in defects:
        memory.spoil(defect)
    with (
        Rig(memory, speed).served(pty, modbus_generator) as addresses,
        contextlib.suppress(KeyboardInterrupt),
    ):
        if confirm:
            _confirm(links_to(addresses, pty, modbus_generator))
        click.echo(" ".join(addresses))
        threading.Event().wait()


def _confirm(links: list[dict[str, Any]]) -> None:
    """Only the one who started a simulator knows it to be one, and it has some 170 points."""
    from fieldtool.devices.settings import LinkSettings
    from storage.instruments import instruments_of

    with open_store() as store:
        for link in links:
            instruments_of(store, "fieldtool bench").confirm_simulator(LinkSettings(**link))
