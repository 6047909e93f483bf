"""fieldtool simulate."""

import contextlib
import threading
from pathlib import Path

import click

from fieldtool.cli.common import PATH, child_option
from fieldtool.language import _


@click.command(
    help=_("Serve a simulated flow computer, prover and meter over Modbus."),
    epilog=_("It prints its address. In the app, choose that link and the profile “simulator”."),
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=5020, help=_("5020 by default; 0 picks a free one.")
)
@click.option("--pty", is_flag=True, help=_("Speak Modbus RTU on a pseudo-terminal instead of TCP."))
@click.option(
    "--station", type=PATH, metavar="FILE", help=_("The prover and meter to model, in TOML or JSON.")
)
@click.option("--seed", type=int, help=_("The same seed gives the same runs."))
@click.option(
    "--speed", type=click.FloatRange(0, min_open=True), default=20, help=_("Times real speed; 20 by default.")
)
@child_option
def simulate(port: int, pty: bool, station: Path | None, seed: int | None, speed: float) -> None:
    from fieldtool.fields import from_file
    from fieldtool.importing.jobs import blaming, parse_document
    from fieldtool.importing.text import decode, read_bytes
    from fieldtool.simulator.computer import SimulatedComputer
    from fieldtool.simulator.plant import Design, Plant
    from fieldtool.simulator.server import Responder, serve_pty, serve_tcp

    with blaming(station):
        design = from_file(Design, parse_document(decode(read_bytes(station))) if station else {})
    if seed is not None:
        design = design.model_copy(update={"seed": seed})
    responder = Responder(SimulatedComputer(Plant(design), speed).answer, unit=1)
    click.echo(serve_pty(responder) if pty else f"127.0.0.1:{serve_tcp(responder, port)}")
    with contextlib.suppress(KeyboardInterrupt):
        threading.Event().wait()
