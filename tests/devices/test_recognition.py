"""A name stands for one instrument, and the simulator is never taken for a real one."""

from datetime import date

import pytest

from fieldtool.devices import recognition
from fieldtool.devices.commissioning.confirming import Commissioning
from fieldtool.devices.errors import LinkError, Unusable
from fieldtool.devices.links import ports
from fieldtool.simulator.registers import IDENTIFY, Register
from tests.support.rig import flow_computer, own_profile, served, trusted

PROFILE = """[points]
    flow = { address = 0, type = "float32" }
    commands.prove = { address = 0, type = "bit", access = "command" }
"""
NUMBERED = PROFILE + 'serial_number = { address = 900, type = "text" }'
# The Modbus application protocol, 6.21: one object, number 0, of six characters.
ANOTHER_VENDOR = bytes.fromhex("2B 0E 04 81 00 00 01 00 06") + b"Sample"


def disguised(identification=ANOTHER_VENDOR, number=b"A-1"):
    device = flow_computer()
    answer = device.answer
    device.answer = lambda request: identification if request.startswith(IDENTIFY) else answer(request)
    device.registers[900] = Register("8s", lambda: number)
    return device


@pytest.mark.parametrize("link", ["rtu", "ascii", "tcp", "rtu-tcp"])
def test_the_simulator_is_known_through_any_profile(instruments, link):
    with served(flow_computer(), link, **own_profile(PROFILE)) as rig:
        work = Commissioning(instruments.open(rig.settings))
        rig.faults.inject("exception")
        work.confirm("flow", work.look()["flow"])
    assert instruments.open(rig.settings).source == "simulator"


def test_a_dead_link_does_not_make_the_simulator_real(instruments):
    with served(flow_computer(), timeout_s=0.1, **own_profile(PROFILE)) as rig:
        instrument = trusted(instruments, rig.settings)
        rig.faults.chances["silence"] = 1
        with pytest.raises(LinkError, match="No reply"):
            instrument.read("flow", attempts=1)
        rig.faults.clear()
        instrument.read("flow")
    assert instrument.source == "simulator"


@pytest.mark.parametrize("identification", [ANOTHER_VENDOR, b"\xab\x01", None])
def test_an_instrument_that_tells_refuses_or_ignores_is_real(instruments, identification):
    with served(disguised(identification), timeout_s=0.1, **own_profile(PROFILE)) as rig:
        instrument = trusted(instruments, rig.settings)
        instrument.read("flow")
    assert instrument.source == "modbus"


def test_an_instrument_on_a_real_wire_is_not_asked(instruments, monkeypatch):
    monkeypatch.setattr(ports, "PSEUDO_TERMINALS", ())
    with served(disguised(), "rtu", **own_profile(PROFILE)) as rig:
        trusted(instruments, rig.settings).read("flow")
    assert [line.split()[3] for line in instruments.traffic.lines() if " > " in line] == ["03"]


@pytest.mark.parametrize(
    ("first", "second", "complaint"),
    [
        (flow_computer, disguised, "was confirmed on the simulator"),
        (disguised, flow_computer, "The simulator answers"),
        (disguised, lambda: disguised(number=b"B-2"), "No. B-2 answers, and “Sample 1” is No. A-1"),
    ],
)
def test_a_second_instrument_under_one_name_is_neither_read_nor_commanded(
    instruments, first, second, complaint
):
    named = own_profile(NUMBERED if "No." in complaint else PROFILE)
    with served(first(), "rtu", **named) as rig, trusted(instruments, rig.settings) as instrument:
        instrument.read("flow")
    with served(second(), "rtu", **named) as rig:
        instrument = instruments.open(rig.settings)
        for act in (lambda: instrument.read("flow"), lambda: instrument.command("commands.prove")):
            with pytest.raises(Unusable, match=complaint):
                act()
    assert rig.responder.writes == []


def test_the_number_is_checked_again_after_a_fault(instruments):
    with served(disguised(), **own_profile(NUMBERED)) as rig:
        instrument = trusted(instruments, rig.settings)
        instrument.read("flow")
        rig.device.registers[900] = Register("8s", lambda: b"B-2")
        rig.faults.inject("exception")
        with pytest.raises(Unusable, match="B-2 answers"):
            instrument.read("flow")


@pytest.mark.parametrize(("profile", "asked"), [(PROFILE, True), (NUMBERED, False)])
def test_with_no_number_the_verifier_looks_again_on_a_later_day(instruments, monkeypatch, profile, asked):
    with served(disguised(), **own_profile(profile)) as rig:
        monkeypatch.setattr(recognition, "_today", date(2026, 3, 2).isoformat)
        work = Commissioning(trusted(instruments, rig.settings))
        assert not work.needs_a_look()
        monkeypatch.setattr(recognition, "_today", date(2026, 3, 3).isoformat)
    assert (work.needs_a_look(), "confirmed on 02.03.2026" in work.caution()) == (asked, asked)
