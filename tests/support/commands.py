"""Runs fieldtool as a separate process."""

import json
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from fieldtool.demo.processes import serving
from fieldtool.devices.settings import LinkSettings
from fieldtool.folders import data_folder
from storage import Store
from storage.instruments import instruments_of

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests/cases"
OUTSIDE = ROOT.parent / "shared/outside"  # Other people's files, which may be absent.


def fieldtool(*arguments, typed=""):
    command = [sys.executable, "-m", "fieldtool", *map(str, arguments)]
    return subprocess.run(command, input=typed, capture_output=True, text=True, timeout=200, check=False)


@contextmanager
def simulator(folder, *options, confirmed=True, **station):
    """Gives the answers to the connection form. Its points are confirmed in the test's data folder."""
    path = folder / "station.json"
    path.write_text(json.dumps(station))
    with serving(folder, "simulate", "--port=0", "--speed=5000", f"--station={path}", *options) as address:
        if "--pty" in options:
            link = {"link": "rtu", "profile": "simulator", "port": address}
        else:
            host, port = address.split(":")
            link = {"link": "tcp", "profile": "simulator", "host": host, "tcp_port": int(port)}
        if confirmed:
            with Store(data_folder()) as store:
                instruments_of(store, "Sample").confirm_simulator(LinkSettings(**link))
        yield link


@contextmanager
def headquarters(folder):
    """Gives the server's address and a one-time code."""
    from sync.headquarters.office import Office

    code = Office(folder / "headquarters").invite("Sample")
    with serving(folder, "hq", "serve", "--port=0") as url:
        yield url, code
