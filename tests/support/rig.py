"""Simulated instruments in this process, behind real sockets and pseudo-terminals."""

import os
import select
import threading
import tty
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product

from fieldtool.devices.computer.flow_computer import FlowComputer
from fieldtool.devices.profiles.files import own_path
from fieldtool.devices.settings import LinkSettings
from fieldtool.simulator.computer import SimulatedComputer
from fieldtool.simulator.faults import Faults
from fieldtool.simulator.plant import Design, Plant
from fieldtool.simulator.responder import Responder
from fieldtool.simulator.server import PtyServer, TcpServer

FRAMINGS = {"rtu-tcp": "rtu", "text-tcp": "text"}
PROVE_REQUEST = bytes.fromhex("05 0000 FF00")


@dataclass
class Rig:
    device: SimulatedComputer
    responder: Responder
    settings: LinkSettings

    @property
    def faults(self):
        return self.responder.faults

    def computer(self, instruments, patience_s=30, without=(), poll_s=0.002):
        """With every point confirmed, but those named."""
        instrument = instruments.open(self.settings)
        instrument.confirm(*(name for name in instrument.profile.mapped() if name not in without))
        return FlowComputer(instrument, patience_s, poll_s)


@contextmanager
def served(device, link="tcp", *, tty_link=None, baud=None, **settings):
    responder = Responder(device.answer, FRAMINGS.get(link, link), faults=device.faults)
    is_serial = link in ("rtu", "ascii", "text")
    with PtyServer(responder, baud, tty_link) if is_serial else TcpServer(responder) as server:
        place = {"port": server.address} if is_serial else {"host": "127.0.0.1", "tcp_port": server.port}
        yield Rig(device, responder, LinkSettings(link=link, **{"profile": "simulator"} | place | settings))


def side_by_side(check, *choices):
    """Each combination on a thread of its own, for checks that mostly wait. A failure names its case."""

    def noted(case):
        try:
            check(*case)
        except BaseException as error:
            error.add_note(f"In the case {case}")
            raise

    cases = list(product(*choices))
    with ThreadPoolExecutor(len(cases)) as pool:
        list(pool.map(noted, cases))


def flow_computer(speed=5000, dialect="standard", order=None, faults=None, **design):
    return SimulatedComputer(Plant(Design(**design)), speed, dialect, order, faults or Faults())


def own_profile(text, name="own"):
    """Gives the settings that name it."""
    path = own_path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'name = "Sample"\n{text}', "utf-8")
    return {"profile": name, "instrument": "Sample 1"}


def trusted(instruments, settings):
    instrument = instruments.open(settings)
    instrument.confirm(*instrument.profile.mapped())
    return instrument


@contextmanager
def replaying(answer):
    """A pseudo-terminal that knows no Modbus: `answer` maps the bytes heard to those sent. Gives its name."""
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    done = threading.Event()

    def serve():
        while not done.is_set():
            if select.select([ours], [], [], 0.02)[0]:
                os.write(ours, answer(os.read(ours, 512)) or b"")

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        yield os.ttyname(theirs)
    finally:
        done.set()
        thread.join()
        os.close(ours)
        os.close(theirs)
