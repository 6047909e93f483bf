import json
import threading

import pytest

from fieldtool.devices.commissioning.confirming import Commissioning
from fieldtool.devices.commissioning.probe import Probe
from fieldtool.devices.errors import LinkError
from fieldtool.devices.links.traffic import Traffic
from fieldtool.devices.profiles.files import load_profile
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.simulator.registers import ModbusDevice, Register
from tests.support.in_process import fieldtool
from tests.support.rig import flow_computer, own_profile, replaying, served, side_by_side


def probe(settings, *names, **changes):
    profiles = {name: load_profile(name) for name in names}
    return Probe(Traffic(), lambda text: None, threading.Event()).run(
        settings.model_copy(update=changes), profiles
    )


def test_the_dialect_and_byte_order_are_found_by_reading_only():
    def check(way):
        dialect, order = way
        with served(flow_computer(dialect=dialect, order=order)) as rig:
            best = probe(rig.settings, "micro-motion", "simulator", "simulator-enron").findings[0].settings
        assert (best.dialect, best.order, rig.responder.writes) == (dialect, order, [])

    side_by_side(check, [("standard", "BADC"), ("enron", "ABCD"), ("enron", "DCBA"), ("modicon", "CDAB")])


def test_the_speed_and_an_echo_are_found():
    with served(flow_computer(), "rtu", baud=19200) as rig:
        line = probe(rig.settings, "simulator", timeout_s=0.5).line
        assert (line.baud, line.echo) == (19200, False)
        rig.faults.chances["echo"] = 1
        assert probe(line, "simulator").line.echo


def test_rtu_over_tcp_is_found():
    with served(flow_computer(), "rtu-tcp") as rig:
        assert probe(rig.settings, "simulator", link="tcp", timeout_s=0.5).line.link == "rtu-tcp"


def test_an_echo_alone_is_not_taken_for_an_instrument(monkeypatch):
    monkeypatch.setattr(
        "fieldtool.devices.commissioning.probe.BAUDS", [9600]
    )  # A pseudo-terminal echoes at any speed.
    with (
        replaying(lambda request: request) as port,
        pytest.raises(LinkError, match="Only the adapter's echo"),
    ):
        probe(LinkSettings(link="rtu", profile="simulator", port=port, timeout_s=0.15), "simulator")


def test_a_micro_motion_at_rest_tells_its_own_byte_order():
    device = ModbusDevice()
    device.registers = {address: Register("f", lambda: 0) for address in range(246, 254, 2)}
    device.registers[520] = Register("H", lambda: 2)
    with served(device) as rig:
        assert probe(rig.settings, "micro-motion").findings[0].settings.order == "BADC"


def test_a_wrong_address_spoils_only_its_own_point_and_cannot_be_confirmed(instruments):
    profile = """[points]
        meter_pressure_mpa = { address = 4, type = "float32", unit = "bar" }
        total = { address = 10, type = "uint32" }
        beyond = { address = 12, type = "float32" }"""
    with served(flow_computer(), **own_profile(profile)) as rig:
        work = Commissioning(instruments.open(rig.settings))
        sights = work.look()
    assert " bar = 0.17" in sights["meter_pressure_mpa"].text
    work.confirm("total", sights["total"])
    with pytest.raises(InputError, match=r"beyond cannot be confirmed.*code 02"):
        work.confirm("beyond", sights["beyond"])
    assert work.unconfirmed() == ["meter_pressure_mpa", "beyond"]


def test_the_command_probes_and_confirms_only_what_is_answered_with_yes(store, instruments, tmp_path):
    with served(flow_computer(order="CDAB"), "rtu") as rig:
        arguments = ["probe", rig.settings.port, "--profile=simulator"]
        found = fieldtool(*arguments, "--json", f"--traffic={tmp_path / 'frames.txt'}")
        asked = fieldtool(*arguments, "--confirm=Sample 7", typed="1\ny\n\nда\n" + "n\n" * 60)
    best = json.loads(found.stdout)[0]
    assert (best["link"]["order"], best["values"]["meter_temperature_c"][:3]) == ("CDAB", "21.")
    assert "> 01 03 00 00 00 02 C4 0B" in (tmp_path / "frames.txt").read_text()  # A textbook frame.
    assert asked.returncode == 0
    confirmed = instruments.open(rig.settings.model_copy(update={"instrument": "Sample 7", "order": "CDAB"}))
    assert list(filter(confirmed.has, confirmed.profile.mapped())) == ["flow", "meter_pressure_mpa"]
