import subprocess
import sys

import pytest

from fieldtool.devices.errors import LinkError
from fieldtool.devices.settings import LinkSettings
from tests.support.rig import trusted


def test_the_typed_panel_shows_the_display_and_injects_faults(instruments):
    options = ["--pty", "--framing=ascii", "--dialect=enron", "--order=BADC", "--typed", "--speed=5000"]
    command = [sys.executable, "-m", "fieldtool", "simulate", *options]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def say(line):
            print(line, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        try:
            port = process.stdout.readline().strip()
            settings = LinkSettings(link="ascii", profile="simulator-enron", port=port, order="BADC")
            instrument = trusted(instruments, settings)
            assert "Type show, prove" in say("crc many")
            assert say("nan 3") == "ok"
            with pytest.raises(LinkError, match="not a number"):
                instrument.value("flow")
            assert instrument.value("flow") == pytest.approx(300, rel=0.02)
            assert say("show").startswith("flow = ")
        finally:
            process.terminate()
    assert process.returncode == 0
