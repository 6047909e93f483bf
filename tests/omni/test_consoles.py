"""The bench in a process of its own: in plain lines, and ended by a signal."""

import signal

from tests.support.bench import is_safe, linked, rig_for, small, started
from tests.support.commands import fieldtool
from tests.support.terminal import on_a_terminal


def test_a_failure_by_hand_names_its_input_in_plain_lines(store):
    given = small(
        1,
        mode={"algorithm": "api1980"},
        liquid={"base_density_kg_m3": 850},
        equipment={"runs": [{"k_factor": 6000}], "densitometers": 0},
        scope={"volume": False, "net_volume": False, "mass": False},
    )
    given["inputs"]["rows"] = [row | {"signal": "current"} for row in given["inputs"]["rows"][:2]]
    started(store, given)
    done = "\n"
    # 100 m³ at 5.5 °C and 4.1 bar are about 101.2 m³ at 20 °C. Input 1 shows 7.5 °C, which takes 0.17 % off.
    typed = f"1\n=5\n{done * 2}500\n{done}601,1\n7,5\n4,1\n{done}=2\n==\n"
    said = " ".join(fieldtool("--console=line", typed=typed).stdout.split())
    assert "a burst of 600000 pulses at 15000 Hz" in said
    assert "On УПВА-Т, switch the outputs off." in said
    verdict = said.partition("UNFIT by")[2]
    assert "input 1, meter temperature showed 7.50000 for 5.50000" in verdict
    assert "input 3" not in verdict
    assert not store.verifications.reopen("1", "Sample").job().repeats


def test_sigterm_leaves_it_safe_and_after_a_kill_the_next_start_does(store):
    given = small(1, inputs={"rows": []}, equipment={"decimals": 0})
    rig = rig_for(given, speed=100)  # The burst takes 400 s.

    def start_a_burst(terminal):
        terminal.send(b"1\r=5\r\r")
        terminal.until(rig.generator.is_busy)
        assert rig.generator.settings["period_1.on"] and rig.inputs.overrides["meter_temperature_1_on"]

    with linked(store, rig) as links:
        started(store, given | links)
        with on_a_terminal("--console=line") as terminal:
            start_a_burst(terminal)
            terminal.process.kill()
        assert not is_safe(rig)

        with on_a_terminal("--console=line") as terminal:
            terminal.send(b"=2\r=2\r")  # One for each instrument.
            terminal.until(lambda: b"No override is left" in terminal.received)
            assert is_safe(rig)

            terminal.send(b"=0\r")
            start_a_burst(terminal)
            terminal.process.send_signal(signal.SIGTERM)
            assert terminal.exit_status() in (0, 128 + signal.SIGTERM)
        assert is_safe(rig)
    guide = store.verifications.reopen("1", "Sample")
    assert guide.bench(guide.current()).view().next.id == "totals.1.1"
