"""What may be read and written, and what is written down about it."""

import sqlite3
import subprocess
import sys
from types import SimpleNamespace

import pytest
import serial

from fieldtool.devices.computer.totalizer import Totalizer
from fieldtool.devices.errors import LinkError, Unusable
from fieldtool.errors import InputError
from fieldtool.simulator.registers import ModbusDevice, Register, setting
from screens.desk import Desk
from storage.database import StorageError
from storage.instruments import instruments_of
from tests.support.rig import flow_computer, own_profile, served, trusted

PROFILE = """dialect = "enron"
    [points]
    line_mpa = { address = 7001, unit = "bar", access = "write" }
    factor = { address = 7002, access = "write" }
    stuck = { address = 7003, access = "write" }
    total_t = { address = 5001, unit = "kg", rollover = 1e9 }
    [points.login]
    number = { address = 6950, type = "uint32", access = "command" }"""


@pytest.fixture
def rig():
    device = ModbusDevice("enron")
    device.state = state = SimpleNamespace(bar=17.5, factor=31.433521, kg=999_999_000)
    device.registers = {
        7001: setting("f", state, "bar"),
        7002: setting("f", state, "factor"),
        7003: Register("f", lambda: 5, lambda value: None),
        5001: setting("i", state, "kg"),
    }
    with served(device, **own_profile(PROFILE)) as rig:
        yield rig


def journal(instruments):
    keys = ("point", "old", "new", "read_back", "outcome")
    return [tuple(write[key] for key in keys) for write in reversed(instruments.ledger.writes(99))]


def test_an_unconfirmed_point_is_neither_read_nor_written(instruments, rig):
    instrument = instruments.open(rig.settings)
    instrument.confirm("total_t")
    for act in (lambda name: instrument.read(name), lambda name: instrument.override(name, 1)):
        with pytest.raises(Unusable, match="factor is not confirmed"):
            act("factor")
    with pytest.raises(Unusable, match="read only"):
        instrument.write("total_t", 0)
    with pytest.raises(Unusable, match=r"login.number is not confirmed"):
        instrument.log_in("1234")
    assert (rig.responder.writes, instruments.traffic.lines(), instruments.ledger.overrides()) == ([], [], [])


@pytest.mark.parametrize(
    "change",
    [
        {"instrument": "Sample 2"},
        {"unit": 2},
        {"host": "localhost"},
        {"order": "CDAB"},
        {"dialect": "modicon"},
    ],
)
def test_a_confirmation_holds_for_one_instrument_read_in_one_way(instruments, rig, change):
    trusted(instruments, rig.settings)
    assert instruments.open(rig.settings).has("line_mpa")
    assert not instruments.open(rig.settings.model_copy(update=change)).has("line_mpa")


@pytest.mark.parametrize("edit", [("7001", "7004"), ('"bar"', '"kPa"'), ('"bar"', '"bar", scale = 10')])
def test_editing_a_point_voids_its_confirmation_and_no_other(instruments, rig, edit):
    trusted(instruments, rig.settings)
    own_profile(PROFILE.replace(*edit))
    instrument = instruments.open(rig.settings)
    assert (instrument.has("line_mpa"), instrument.has("factor")) == (False, True)


def test_a_real_instrument_must_be_named(instruments, rig):
    with pytest.raises(InputError, match="Name the instrument"):
        instruments.open(rig.settings.model_copy(update={"instrument": None}))


def test_an_unconfirmed_result_stays_out_of_the_run(instruments):
    with served(flow_computer()) as rig:
        with pytest.raises(Unusable, match=r"run.pulses is not confirmed"):
            rig.computer(instruments, without=["run.pulses", "run.viscosity_cst"]).prove()
        assert rig.responder.writes == []
        (run,) = rig.computer(instruments, without=["run.viscosity_cst"]).prove()
    assert "viscosity_cst" not in run and "density_kg_m3" in run


def test_writes_are_journalled_with_the_old_value_and_what_was_read_back(instruments, empty_store, rig):
    instrument = trusted(instruments, rig.settings)
    instrument.write("line_mpa", 2.5)
    with pytest.raises(LinkError, match=r"holds 5.0 after 6.0 was written"):
        instrument.write("stuck", 6)
    rig.faults.inject_on_write("exception")
    with pytest.raises(LinkError, match="code 04"):
        instrument.write("line_mpa", 3)
    assert rig.device.state.bar == 25
    assert journal(instruments) == [
        ("line_mpa", 17.5, 25, 25, "done"),
        ("stuck", 5, 6, 5, "differs"),
        ("line_mpa", 25, 30, None, "refused"),
    ]
    for statement in ("DELETE FROM instrument_writes", "UPDATE instrument_writes SET outcome = 'done'"):
        with (
            pytest.raises((StorageError, sqlite3.Error), match="append-only"),
            empty_store.database.writing() as db,
        ):
            db.execute(statement)


def test_overrides_are_restored_to_the_very_bits_however_the_work_ends(instruments, rig):
    with pytest.raises(KeyboardInterrupt), trusted(instruments, rig.settings) as instrument:
        instrument.override("factor", 1)
        instrument.override("line_mpa", 1)
        instrument.override("factor", 2)
        raise KeyboardInterrupt
    assert [write[6:].hex() for write in rig.responder.writes[3:]] == [
        "418c0000",
        "41fb77da",
    ]  # 17.5, 31.433521
    assert instruments.ledger.overrides() == []


def test_an_override_that_was_refused_leaves_nothing_to_restore(instruments, rig):
    rig.faults.inject_on_write("exception")
    with pytest.raises(LinkError, match="code 04"), trusted(instruments, rig.settings) as instrument:
        instrument.override("factor", 1)
    assert (len(rig.responder.writes), instruments.ledger.overrides()) == (1, [])


def test_leaving_the_desk_restores_overrides(store, rig):
    with Desk(store) as desk:
        trusted(desk.instruments, rig.settings).override("line_mpa", 1)
        assert rig.device.state.bar == 10
    assert rig.device.state.bar == 17.5


def test_an_override_outlives_a_killed_process_and_a_failed_restoring(empty_store, instruments, rig):
    trusted(instruments, rig.settings)
    script = f"""
import os
from fieldtool.devices.settings import LinkSettings
from fieldtool.folders import data_folder
from storage import Store
from storage.instruments import instruments_of
instruments = instruments_of(Store(data_folder()), "Sample")
instruments.open(LinkSettings(**{rig.settings.plain()})).override("line_mpa", 1)
os.kill(os.getpid(), 9)"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == -9
    later = instruments_of(empty_store, "Sample")
    (left,) = later.ledger.overrides()
    rig.faults.inject_on_write("exception")
    with pytest.raises(LinkError, match="Still overridden: line_mpa"):
        later.restore(left.settings)
    assert rig.device.state.bar == 10
    later.restore(left.settings)
    assert (rig.device.state.bar, later.ledger.overrides()) == (17.5, [])


def test_an_original_is_not_restored_to_another_address(instruments, rig):
    trusted(instruments, rig.settings).override("line_mpa", 1)
    own_profile(PROFILE.replace("7001", "7002"))
    with pytest.raises(LinkError, match="The profile has changed"):
        trusted(instruments, rig.settings).restore()
    assert len(rig.responder.writes) == 1


def test_the_login_is_renewed_and_the_password_is_written_nowhere(instruments, empty_store, rig):
    rig.device.require_login(2_923_517_522)
    instrument = trusted(instruments, rig.settings)
    with pytest.raises(LinkError, match="code 05: no permission"):
        instrument.read("line_mpa")
    with pytest.raises(LinkError, match="code 05"):
        instrument.log_in("1111")
    instrument.log_in("2923517522")
    rig.device.logged_in = False
    assert instrument.value("line_mpa") == 1.75
    assert len(rig.responder.writes) == 3
    assert "AE 41 56 52" not in "".join(instruments.traffic.lines())
    assert not any(b"2923517522" in path.read_bytes() for path in empty_store.folder.glob("*.db*"))


def test_a_totalizer_counts_through_its_rollover_but_not_backwards(instruments, rig):
    total = Totalizer(trusted(instruments, rig.settings), "total_t")
    rig.device.state.kg = 2500
    assert total.increase() == 3.5
    rig.device.state.kg = 0
    with pytest.raises(LinkError, match="went backwards"):
        total.increase()


def test_a_second_user_of_a_serial_port_is_told_so(instruments):
    with served(flow_computer(), "rtu", timeout_s=0.3) as rig:
        first = rig.computer(instruments)
        first.instrument.read("flow")
        with pytest.raises(LinkError, match="in use by another copy"):
            rig.computer(instruments).live()


@pytest.mark.parametrize("change", [{"parity": "E"}, {"rts": "high"}])
def test_settings_that_a_port_refuses_are_named(instruments, change):
    with served(flow_computer(), "rtu") as rig:
        with trusted(instruments, rig.settings) as instrument:
            instrument.read("flow")
        with pytest.raises(LinkError, match="speed, parity and RTS"):  # A pseudo-terminal has neither.
            trusted(instruments, rig.settings.model_copy(update=change)).read("flow")


@pytest.mark.parametrize(("rts", "sending"), [("high", True), ("low", False)])
def test_rts_holds_the_bus_only_while_sending(instruments, monkeypatch, rts, sending):
    events, write = [], serial.Serial.write  # A pseudo-terminal has no RTS, so that one wire is stood in for.
    monkeypatch.setattr(serial.Serial, "_update_rts_state", lambda port: events.append(port.rts))
    monkeypatch.setattr(serial.Serial, "write", lambda port, data: events.append("data") or write(port, data))
    with served(flow_computer(), "rtu", rts=rts) as rig:
        trusted(instruments, rig.settings).read("flow")
    assert events[-3:] == [sending, "data", not sending] and sending not in events[:-3]
