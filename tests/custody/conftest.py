from contextlib import ExitStack
from datetime import datetime, timedelta

import pytest

from fieldtool.custody.collecting import collect, reading
from fieldtool.devices.settings import LinkSettings
from fieldtool.simulator.computer import SimulatedComputer
from fieldtool.simulator.plant import Design, Plant
from fieldtool.simulator.responder import Responder
from fieldtool.simulator.server import TcpServer
from storage.archives import Archives
from storage.instruments import instruments_of
from storage.systems import MeteringSystem

MONDAY = datetime.fromisoformat("2027-03-01")


class Station:
    """A simulator on a socket of its own. Its archives begin on MONDAY, and move on only when told."""

    def __init__(self, store, stack, speed=5000, **design):
        self.store, self.archives = store, Archives(store.database)
        self.computer = SimulatedComputer(Plant(Design(**design)), speed)
        self.computer.archives.since, self.computer.archives.speed = MONDAY, 0
        self.computer.archives.elapsed = timedelta()
        self.responder = Responder(self.computer.answer, faults=self.computer.faults)
        port = stack.enter_context(TcpServer(self.responder)).port
        self.link = {"link": "tcp", "profile": "simulator", "host": "127.0.0.1", "tcp_port": port}
        self.instruments = instruments_of(store, "Sample")
        self.instruments.confirm_simulator(LinkSettings(**self.link))

    def wait(self, **span):
        self.computer.archives.elapsed += timedelta(**span)
        return self

    def set_up(self, name="544", confirmed=True, **changes):
        system = MeteringSystem(**{"name": name, "product": "crude", "meters": "mass"} | self.link | changes)
        self.archives.keep_system(system)
        if confirmed:
            with reading(self.instruments, system) as reader:
                reader.confirm(reader.sample())
        return self

    def collect(self, name="544"):
        (intake,) = collect(self.archives, self.instruments, name)
        return intake

    def truth(self, start, end):
        return [each for each in self.computer.archives.passages() if start <= each.start < end]


@pytest.fixture
def new_station(store):
    with ExitStack() as stack:
        yield lambda **design: Station(store, stack, **design)


@pytest.fixture
def station(new_station):
    return new_station()
