"""fieldtool simulate."""

import signal
import sys
import tempfile
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldtool.cli.common import PATH, child_option
from fieldtool.language import _
from fieldtool.simulator.faults import FAULTS, Faults
from fieldtool.simulator.registers import DIALECTS, ORDERS

if TYPE_CHECKING:
    from fieldtool.simulator.computer import SimulatedComputer

BAUDS = ("1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200")


@click.command(
    help=_("Serve a simulated flow computer, prover and meter over Modbus."),
    epilog=_("It prints its address. In the app, choose that link and the profile “simulator”."),
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=5020, help=_("5020 by default; 0 picks a free one.")
)
@click.option("--pty", is_flag=True, help=_("Speak Modbus RTU on a pseudo-terminal instead of TCP."))
@click.option("--framing", type=click.Choice(("rtu", "ascii")), help=_("RTU over TCP, or ASCII with --pty."))
@click.option("--baud", type=click.Choice(BAUDS), help=_("With --pty: hear only this speed, and keep to it."))
@click.option(
    "--dialect",
    type=click.Choice(DIALECTS),
    default="standard",
    help=_("Any but the standard one needs the profile “simulator-enron”."),
)
@click.option("--order", type=click.Choice(ORDERS), help=_("Byte order"))
@click.option(
    "--fault",
    "faults",
    type=(click.Choice(FAULTS), click.FloatRange(0, 1)),
    multiple=True,
    metavar="NAME CHANCE",
    help=_("Inject a fault at random: {faults}.", faults=", ".join(FAULTS)),
)
@click.option(
    "--k-error", type=float, default=0, metavar="PCT", help=_("Spoil its own K-factors by so much.")
)
@click.option("--typed", is_flag=True, help=_("Take typed commands: show, prove, clear, or a fault's name."))
@click.option(
    "--station", type=PATH, metavar="FILE", help=_("The prover and meter to model, in TOML or JSON.")
)
@click.option("--seed", type=int, help=_("The same seed gives the same runs."))
@click.option(
    "--speed", type=click.FloatRange(0, min_open=True), default=20, help=_("Times real speed; 20 by default.")
)
@child_option
def simulate(port: int, pty: bool, framing: str | None, baud: str | None, typed: bool, **model: Any) -> None:
    from fieldtool.simulator.panel import obey
    from fieldtool.simulator.responder import Responder
    from fieldtool.simulator.server import PtyServer, Server, TcpServer

    if not pty and (baud or framing == "ascii"):
        raise click.UsageError(_("--baud and --framing ascii need --pty"))
    computer = _computer(**model)
    responder = Responder(computer.answer, framing or ("rtu" if pty else "tcp"), faults=computer.faults)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        link = None
        if pty and (typed or "vanish" in computer.faults.chances):
            link = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="fieldtool-"))) / "tty"
        server: Server = PtyServer(responder, int(baud or 0), link) if pty else TcpServer(responder, port)
        click.echo(stack.enter_context(server).address)
        for line in sys.stdin if typed else ():
            click.echo(obey(computer, line))
        threading.Event().wait()


def _computer(
    station: Path | None,
    seed: int | None,
    speed: float,
    dialect: str,
    order: str | None,
    faults: tuple[tuple[str, float], ...],
    k_error: float,
) -> "SimulatedComputer":
    from fieldtool.fields import from_file
    from fieldtool.importing.documents import load_document
    from fieldtool.importing.text import blaming
    from fieldtool.simulator.computer import SimulatedComputer
    from fieldtool.simulator.plant import Design, Plant

    with blaming(station):
        design = from_file(Design, load_document(station) if station else {})
    if seed is not None:
        design = design.model_copy(update={"seed": seed})
    computer = SimulatedComputer(Plant(design), speed, dialect, order, Faults(design.seed))
    computer.faults.chances, computer.k_error_pct = dict(faults), k_error
    return computer
