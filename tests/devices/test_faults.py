"""Each fault of the simulator, over a real pseudo-terminal and real sockets."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from fieldtool.devices.computer.totalizer import Totalizer
from fieldtool.devices.errors import LinkError, Unacknowledged
from fieldtool.devices.settings import LinkSettings
from fieldtool.simulator.faults import FAULTS, Faults
from fieldtool.simulator.registers import ModbusDevice, Register
from tests.support.rig import (
    PROVE_REQUEST,
    flow_computer,
    own_profile,
    replaying,
    served,
    side_by_side,
    trusted,
)

LINKS = ("rtu", "ascii", "tcp", "rtu-tcp")
BOTH = ("rtu", "tcp")
MESSAGES = {
    "silence": "No reply from .*: check the cable",
    "lost-reply": "No reply from .*: check the cable",
    "late": "came late and was dropped: check",
    "crc": "Bad checksum from .*: check the cable",
    "truncated": "was cut short: check",
    "function": "does not fit the request: check",
    "echo": "Our request came back .*: check the adapter",
    "noise": "Noise from .*: check the speed",
    "exception": "refused with code 04: .* check its alarms",
    "vanish": "has vanished: check the adapter",
    "nan": "a is not a number: check its transmitter",
}
TWO_POINTS = """dialect = "enron"
    [points]
    a = { address = 7105 }
    b = { address = 7106 }"""


def two_points(**faults):
    device = ModbusDevice("enron", faults=Faults(**faults))
    device.registers = {7105: Register("f", lambda: 21.5, measured=True), 7106: Register("f", lambda: 1.75)}
    return device


def eventually(read):
    deadline = time.monotonic() + 30
    while True:
        try:
            return read()
        except LinkError:
            assert time.monotonic() < deadline
            time.sleep(0.01)


def test_each_fault_says_what_to_check_and_the_link_recovers(instruments, tmp_path):
    named = own_profile(TWO_POINTS)

    def suffer(link, fault):
        device = two_points(late_s=1.5, vanish_s=0.1)
        with served(device, link, tty_link=tmp_path / f"{link}-{fault}", **named) as rig:
            instrument = trusted(instruments, rig.settings)
            assert instrument.value("b") == 1.75
            rig.faults.inject(fault)
            # Modbus TCP has no checksum, so there the damage shows in the reply's number.
            expected = MESSAGES["function" if (fault, link) == ("crc", "tcp") else fault]
            with pytest.raises(LinkError, match=expected):
                instrument.read("a", attempts=1)
            assert eventually(lambda: instrument.value("b")) == 1.75
            instrument.close()

    side_by_side(suffer, LINKS, MESSAGES)


def test_a_reply_that_outlasts_the_wait_is_not_taken_for_the_next(instruments):
    named = own_profile(TWO_POINTS)

    def check(link):
        # With a stock client, asking for 7106 then gave 7105's value.
        with served(two_points(late_s=1.0), link, timeout_s=0.4, **named) as rig:
            instrument = trusted(instruments, rig.settings)
            instrument.read("b")
            rig.faults.inject("late")
            with pytest.raises(LinkError):
                instrument.read("a", attempts=1)
            assert eventually(lambda: instrument.value("b")) == 1.75

    side_by_side(check, BOTH)


def test_an_echoing_adapter_works_once_it_is_declared(instruments):
    with served(flow_computer(), "rtu", echo=True) as rig:
        rig.faults.chances["echo"] = 1
        assert rig.computer(instruments).prove()[0]["pulses"] == rig.device.prover.results[1].pulses[0]


@pytest.mark.parametrize("declared", [False, True])
def test_an_echo_with_no_instrument_behind_it_is_not_a_successful_write(instruments, declared):
    heard = []
    with replaying(lambda request: heard.append(request) or request) as port:
        settings = LinkSettings(link="rtu", profile="simulator", port=port, echo=declared, timeout_s=0.05)
        with pytest.raises(LinkError):
            trusted(instruments, settings).command("commands.prove")
    assert {request[1] for request in heard} == {1}


@pytest.mark.parametrize("link", BOTH)
class TestWhileProving:
    @pytest.mark.parametrize(("limit", "patience_s"), [(", frozen_after_s = 0.01", 30), ("", 0.01)])
    def test_a_frozen_flow(self, instruments, link, limit, patience_s):
        profile = f'points.flow = {{ address = 0, type = "float32"{limit} }}'
        with served(flow_computer(), link, **own_profile(profile)) as rig:
            computer = rig.computer(instruments, patience_s)
            rig.faults.inject("frozen", 1000)
            with pytest.raises(LinkError, match="flow is frozen: check its transmitter"):
                for _poll in range(4):
                    computer.live()
                    time.sleep(0.01)
            rig.faults.clear()
            assert computer.live()["flow"] == pytest.approx(300, rel=0.02)

    def test_a_totalizer_rollover(self, instruments, link):
        with served(flow_computer(speed=1e-9), link) as rig:
            computer = rig.computer(instruments)
            rig.device.litres = 999_999_500
            total = Totalizer(computer.instrument, "total_m3")
            computer.live()
            rig.faults.inject("rollover")  # It leaves one litre on the counter.
            computer.live()
            assert "rolled over: check" in computer.notice
            assert total.increase() == 0.501
            computer.notice = ""
            rig.faults.inject("rollover")  # And from the bottom of its range.
            for _poll in range(3):
                computer.live()
            assert "rolled over: check" in computer.notice

    def test_an_aborted_prove(self, instruments, link):
        with served(flow_computer(), link) as rig:
            computer = rig.computer(instruments)
            rig.faults.inject("abort")
            with pytest.raises(LinkError, match="aborted the run: no detector signal; check the prover"):
                computer.prove()
            assert computer.prove()[0]["pulses"] == rig.device.prover.results[2].pulses[0]


def test_frozen_results_are_not_recorded_again(instruments):
    def check(link, without):
        with served(flow_computer(), link) as rig:
            computer = rig.computer(instruments, patience_s=1, poll_s=0.02)
            computer.prove()
            for name in without:
                computer.instrument.withdraw(name)
            rig.device.prover.speed = 100  # With no counter, the flags must be seen to clear.
            rig.faults.inject("frozen", 10**6)
            with pytest.raises(LinkError, match="frozen at an earlier run's: check"):
                computer.prove()

    side_by_side(check, BOTH, [(), ("run.number", "status.finished")])


def test_a_lost_acknowledgement_neither_repeats_the_command_nor_loses_the_run(instruments):
    def check(link):
        with served(flow_computer(), link, timeout_s=0.3) as rig:
            rig.faults.inject_on_write("lost-reply")
            assert rig.computer(instruments).prove()[0]["pulses"] == rig.device.prover.results[1].pulses[0]
            assert rig.responder.writes == [PROVE_REQUEST]

    side_by_side(check, BOTH)


def test_a_lost_command_is_reported_and_not_repeated(instruments):
    def check(link):
        with served(flow_computer(), link, timeout_s=0.3) as rig:
            rig.faults.inject_on_write("silence")
            with pytest.raises(Unacknowledged, match="sent once"):
                rig.computer(instruments, patience_s=1.5, poll_s=0.02).prove()
            assert rig.responder.writes == [PROVE_REQUEST]

    side_by_side(check, BOTH)


def test_a_thousand_runs_under_random_faults(instruments, tmp_path):
    """Forty seeded stations side by side, as the runs mostly wait. The plant's own record is the truth."""

    def station(seed):
        faults = Faults(
            seed, late_s=(0.06, 0.1)[seed // 4 % 2], vanish_s=0.03
        )  # Within the wait-out, and beyond.
        dialect = ("standard", "enron", "modicon")[seed % 3]
        device = flow_computer(1e5, dialect, faults=faults, seed=seed, volumes_m3=(2.49, 2.51))
        profile = "simulator" if dialect == "standard" else "simulator-enron"
        settings = {"profile": profile, "dialect": dialect, "timeout_s": 0.04}
        recorded = []
        with served(device, LINKS[seed % 4], tty_link=tmp_path / str(seed), **settings) as rig:
            rig.settings = rig.settings.model_copy(
                update={"baud": 115200}
            )  # For the least gap between frames.
            computer = rig.computer(instruments, patience_s=2, poll_s=0.05)
            faults.chances = dict.fromkeys(FAULTS, 0.005) | {"abort": 0.05}
            for attempt in range(100):
                if attempt >= 25 and len(recorded) > 20:  # A loaded machine adds time-outs of its own.
                    break
                sent, launched = len(rig.responder.writes), device.prover.launches
                try:
                    runs = computer.prove()
                except LinkError:
                    runs = None
                assert len(rig.responder.writes) - sent <= 1, (seed, attempt)
                if runs:
                    assert device.prover.launches == launched + 1, (seed, attempt)
                    assert_true_to(device.prover.results[launched + 1], runs)
                    recorded.append(runs)
            computer.close()
        return len(recorded), faults.struck

    with ThreadPoolExecutor(14) as pool:
        counts, struck = zip(*pool.map(station, range(40)), strict=True)
    assert sum(counts) > 800
    assert {name for each in struck for name in each} == set(FAULTS)


def assert_true_to(stroke, runs):
    assert [(run["time_s"], run["pulses"]) for run in runs] == list(
        zip(stroke.seconds, stroke.pulses, strict=True)
    )
    now = stroke.conditions
    truth = {
        "prover_temperature_c": now.prover_temperature,
        "prover_pressure_mpa": now.prover_pressure,
        "meter_temperature_c": now.meter_temperature,
        "meter_pressure_mpa": now.meter_pressure,
        "density_kg_m3": stroke.density,
        "viscosity_cst": stroke.viscosity,
    }
    for run in runs:
        assert {name: run[name] for name in truth} == pytest.approx(truth, rel=1e-7)  # A 32-bit float's step.
        assert run["meter_flow_m3_h"] == pytest.approx(300, rel=0.02)
