"""A poll of the live values over a paced pseudo-terminal, against its time on the wire."""

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks._compare import compare
from fieldtool.devices.flow_computer import FlowComputer
from fieldtool.devices.settings import LinkSettings
from storage import Store
from storage.instruments import instruments_of
from tests.support.commands import simulator

POLLS = 60
# One request of 8 bytes, a reply of 5 + 24, and the silence of 3.5 characters that RTU demands between frames.
CHARACTERS, BITS = 8 + 29 + 3.5, 10


def poll_s(folder, baud):
    with simulator(folder, "--pty", f"--baud={baud}", confirmed=False) as link, Store(folder) as store:
        settings, instruments = LinkSettings(**link, baud=baud), instruments_of(store, "Sample")
        instruments.confirm_simulator(settings)
        computer, times = FlowComputer(instruments.open(settings)), []
        for _poll in range(POLLS):
            started = time.perf_counter()
            computer.live()
            times.append(time.perf_counter() - started)
        computer.close()
    return median(times)


with TemporaryDirectory() as scratch:
    for baud in (9600, 19200, 38400):
        compare(
            f"poll at {baud} baud", poll_s(Path(scratch), baud), "the wire", CHARACTERS * BITS / baud, 1.2
        )
