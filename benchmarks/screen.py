"""First paint, the delay of a key, the home screen over a large database, and memory."""

import asyncio
import gc
import re
import sys
import time
from functools import partial
from pathlib import Path
from statistics import quantiles

from benchmarks._compare import compare, report, scratch_store
from fieldtool.devices import poller
from tests.support.commands import simulator
from tests.support.sample import fill_point, started
from tests.support.terminal import on_a_terminal
from tests.support.verifier import at_the_keys

MINIMAL = """
from textual.app import App
from textual.widgets import Static
class Minimal(App):
    def compose(self):
        yield Static("in progress")
Minimal().run()
"""
# The real app, polling and redrawing as fast as it can, and counting its polls.
HURRIED = """
import itertools, os
from fieldtool.devices.computer import flow_computer
from fieldtool.devices import poller
from screens.steps import live
poller.POLL_S, live.REFRESH_S, polls, poll = 0, 0.02, itertools.count(1), flow_computer.FlowComputer.live
def counted(computer):
    if (count := next(polls)) % 1000 == 0:
        open(os.environ["POLLS"], "w").write(str(count))
    return poll(computer)
flow_computer.FlowComputer.live = counted
from fieldtool.cli import main
main()
"""


def first_paint(**options):
    start = time.perf_counter()
    with on_a_terminal(**options) as terminal:
        terminal.until(lambda: b"in progress" in terminal.received)
        return time.perf_counter() - start


def open_series(terminal):
    terminal.see("in progress")
    terminal.press("enter")
    terminal.see("Now: Q")


def key_delays():
    with on_a_terminal("--console=lean") as terminal:
        open_series(terminal)
        terminal.press("left", "left")  # From the third point to the first, which has runs.
        terminal.see("[1: 180")
        for turn in range(200):
            terminal.until_quiet(0.05)
            seen, start = len(terminal.received), time.perf_counter()
            terminal.press("left" if turn % 2 else "right")
            terminal.until(lambda seen=seen: re.search(rb"7m\[\d: ", terminal.received[seen:]))
            yield time.perf_counter() - start


def megabytes(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


def memory(polls):
    with on_a_terminal(program=("-c", HURRIED), POLLS=str(polls)) as terminal:
        open_series(terminal)
        for count in range(1000, 12_000, 1000):
            terminal.until(lambda count=count: polls.exists() and int(polls.read_text() or 0) >= count)
            yield megabytes(terminal.process)


def fill(store, count):
    rows = ((f"id-{number}", f"ТПР-{number % 7} № {number}") for number in range(count))
    with store.database.writing() as db:
        insert = "INSERT INTO verifications (id, procedure, started_at, subject)"
        db.conn.executemany(f"{insert} VALUES (?, 'mi-1974', '2026-01-15', ?)", rows)


async def home_and_search(store):
    gc.collect()  # Or the last round's garbage is charged to this one.
    start = time.perf_counter()
    async with at_the_keys(store) as user:
        await user.see("in progress")
        await user.press("f3", *"тпр", "enter")
        await user.see("Showing what matches")
        return time.perf_counter() - start


with scratch_store() as store, simulator(store.folder) as link:
    guide = started(store, connection=link)
    for point in (1, 2):
        fill_point(guide.series(guide.current()), point)
    compare(
        "First paint, against a minimal Textual app",
        first_paint,
        partial(first_paint, program=("-c", MINIMAL)),
        1.5,
    )
    name = f"Key to screen, changing point while polling every {poller.POLL_S} s"
    report(name, "p95 ", quantiles(key_delays(), n=20)[-1] * 1000, 50, " ms")
    if sys.platform == "linux":
        sizes = list(memory(store.folder / "polls"))
        report("Memory of the app", "", max(sizes), 150, " MB")
        report("Its growth over 10 000 polls", "", sizes[-1] - sizes[0], 2, " MB")

with scratch_store() as few, scratch_store() as many:
    fill(few, 100)
    fill(many, 100_000)
    timed = (lambda store=store: asyncio.run(home_and_search(store)) for store in (many, few))
    compare("Home screen and search with 100 000 verifications, against 100", *timed, 2)
