"""SCPI, with the commands that a 9100 calibrator is reported to take."""

import pytest

from fieldtool.devices.errors import LinkError
from fieldtool.errors import InputError
from fieldtool.simulator.faults import Faults
from tests.support.rig import own_profile, served, side_by_side, trusted

PROFILE = """dialect = "text"
    error_query = "SYST:ERR?"
    [points]
    identity = { query = "*IDN?", type = "text" }
    current_ma = { query = "SOUR:CURR?", command = "SOUR:CURR {value}", scale = 1000, access = "write" }
    output = { command = "OUTP:STAT {value}", codes = "0=OFF; 1=ON", access = "write" }
    label = { command = "DISP:TEXT {value}", type = "text", access = "write" }"""


class Calibrator:
    def __init__(self):
        self.faults = Faults(late_s=0.6, vanish_s=0.05)
        self.answers = {
            b"*IDN?": b"Sample,9100",
            b"SOUR:CURR?": b"+0.00000E+00",
            b"SYST:ERR?": b'0,"No error"',
        }

    def answer(self, line):
        if line.startswith(b"SOUR:CURR "):
            self.answers[b"SOUR:CURR?"] = b"%+.5E" % float(line.split()[1])
        return self.answers.get(line)


@pytest.fixture(params=["text", "text-tcp"])
def rig(request):
    with served(Calibrator(), request.param, **own_profile(PROFILE)) as rig:
        yield rig


def test_commands_go_in_base_units_and_the_output_is_switched_off_at_the_end(instruments, rig):
    with trusted(instruments, rig.settings) as calibrator:
        assert calibrator.text("identity") == "Sample,9100"
        calibrator.write("current_ma", 4.0000001)
        calibrator.override("output", 1, back_to=0)
        assert calibrator.value("current_ma") == 4
    assert rig.responder.writes == [b"SOUR:CURR 0.0040000001", b"OUTP:STAT ON", b"OUTP:STAT OFF"]


def test_its_error_queue_is_heeded(instruments, rig):
    rig.device.answers[b"SYST:ERR?"] = b'-222,"Data out of range"'
    with pytest.raises(LinkError, match="Data out of range"):
        trusted(instruments, rig.settings).write("output", 1)


@pytest.mark.parametrize(("name", "value"), [("label", "a;OUTP:STAT ON"), ("label", "a\nb"), ("output", 2)])
def test_a_value_cannot_become_a_command(instruments, name, value):
    with served(Calibrator(), "text-tcp", **own_profile(PROFILE)) as rig, pytest.raises(InputError):
        trusted(instruments, rig.settings).write(name, value)
    assert instruments.traffic.lines() == []


@pytest.mark.parametrize("answer", [b"9.91E37", b"1,5", b"nan", b"4 mA"])
def test_only_a_plain_number_is_a_number(instruments, answer):
    with served(Calibrator(), "text-tcp", **own_profile(PROFILE)) as rig:
        rig.device.answers[b"SOUR:CURR?"] = answer
        with pytest.raises(LinkError, match="is not a number"):
            trusted(instruments, rig.settings).value("current_ma")


def test_a_spoiled_answer_is_dropped(instruments):
    named = own_profile(PROFILE)

    def check(fault):
        with served(Calibrator(), "text", timeout_s=0.4, **named) as rig:
            rig.device.answers[b"SOUR:CURR?"] = b"0.0125"
            calibrator = trusted(instruments, rig.settings)
            rig.faults.inject(fault)
            with pytest.raises(LinkError, match="check"):
                calibrator.read("current_ma", attempts=1)
            assert calibrator.text("identity") == "Sample,9100"

    side_by_side(check, ["late", "truncated", "echo", "noise"])
