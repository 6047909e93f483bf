"""A poll of the live values over a paced pseudo-terminal, against its time on the wire."""

from contextlib import closing

from benchmarks._compare import compare, scratch_store, seconds
from fieldtool.devices.computer.flow_computer import FlowComputer
from fieldtool.devices.settings import LinkSettings
from storage.instruments import instruments_of
from tests.support.commands import simulator

CHARACTERS, BITS = 8 + 29, 10  # One request, and a reply with six values.


def measure(store, baud):
    with simulator(store.folder, "--pty", f"--baud={baud}") as link:
        instrument = instruments_of(store, "Sample").open(LinkSettings(**link, baud=baud))
        with closing(FlowComputer(instrument)) as computer:
            silence = max(3.5 * BITS / baud, 0.00175)  # What RTU demands between two frames.
            on_wire = CHARACTERS * BITS / baud + silence
            compare(f"poll at {baud} baud", lambda: seconds(computer.live), lambda: on_wire, 1.2, rounds=99)


with scratch_store() as store:
    for baud in (9600, 19200, 38400, 115200):
        measure(store, baud)
