"""Commissioning and faults, at the keys."""

from textual import events

from fieldtool.devices.profiles.files import load_profile
from fieldtool.simulator.registers import Register
from screens.consoles.line import narration
from screens.devices.points import PointsPage
from tests.support.rig import flow_computer, own_profile, served, trusted
from tests.support.sample import started
from tests.support.verifier import at_the_keys

# The simulator's points, as an owner might list them. There are no commands, so runs start on the panel.
REGISTERS = """Point;Description;Type;Units
7101;Volume flow;float;m3/h
7103;Meter pressure;float;MPa
1902;Prover: run complete;bool;
3901;Prover: count of ended runs;uint;
9901;Run: piston's time;double;s
9902;Pulses of the last run;double;
"""


async def test_from_a_register_list_to_a_run_launched_on_the_panel(store):
    started(store, until="connection")
    with served(flow_computer(dialect="modicon"), "rtu") as rig:
        async with at_the_keys(store) as user:
            await user.press("f9")
            for entry in ("Instruments", "Profiles"):
                await user.choose(entry)
            await user.press("f2")
            user.app.post_message(events.Paste(REGISTERS))
            await user.see("pasted lines: 7")
            await user.submit({"profile": "own", "dialect": "enron"})
            await user.see("point_9902")
            await user.press(*["down"] * 5, "enter")
            await user.submit({"name": "run.pulses"})
            assert load_profile("own").points["run.pulses"].address == 9902
            await user.press("escape", "escape", "enter")

            await user.fill({"link": "rtu", "profile": "own", "instrument": "A 1", "port": rig.settings.port})
            await user.run()
            await user.see("own Modicon-compatible CDAB")
            await user.see("Meter pressure")
            await user.press("enter")
            await user.see("SIMULATED")  # Though the profile does not say so.
            await user.see("MPa")
            await user.press(*["enter"] * 5, "f2", "f5")
            await user.see("run.pulses is not confirmed")

            await user.press("escape", "up", "enter", "f2")
            await user.see("Zero proves little")
            await user.press("enter")
            await user.see("confirmed 6 of 6")
            await user.press("f2", "f5")
            await user.see("Launch the run from the flow computer's panel")
            reads = []
            rig.device.raw_readers.append(lambda address, quantity: reads.append(address))
            await user._wait(lambda: reads.count(3900) > 4, "the watching to begin")
            rig.device.prover.launch()
            await user.see(f"The trial run counted {rig.device.prover._under_way.pulses[0]} pulses")
    assert rig.responder.writes == []


async def test_on_a_dead_link_the_verifier_carries_on_by_keyboard(store, instruments):
    with served(flow_computer(), timeout_s=0.3) as rig:
        trusted(instruments, rig.settings)
        started(store, until="trial", connection=rig.settings.plain())
        async with at_the_keys(store) as user:
            await user.press("enter")
            await user.see("Now: Q")
            rig.faults.chances["silence"] = 1
            await user.see("No reply from")
            await user.press("f5", "f10", "f2")
            await user.see("The frames are saved in")
            await user.press("escape", "f9")
            await user.idle()
            await user.press("f4", *"15000", "enter")
            await user.see("The trial run counted 15000 pulses")
            rig.faults.clear()
            await user.see("Now: Q")
    (saved,) = (store.folder / "traffic").iterdir()
    assert "01 03 00 00 00 0C" in saved.read_text() and "! No reply from" in saved.read_text()
    assert rig.responder.writes == []


async def test_the_next_start_offers_to_restore_an_override(store, instruments):
    with served(flow_computer()) as rig:
        trusted(instruments, rig.settings).override("commands.set_flow", 100)
        async with at_the_keys(store) as user:
            await user.see("commands.set_flow 300")
            await user.run("f2")
            await user.see("No override is left")
            await user.press("escape", "f9")
            for entry in ("Instruments", "Journal of writes"):
                await user.choose(entry)
            await user.see("commands.set_flow 100 300 300 carried out")
    assert rig.device.plant.flow == 300


async def test_a_run_of_enters_confirms_no_command(store, instruments):
    with served(flow_computer()) as rig:
        rig.computer(instruments, without=["commands.prove", "commands.abort"])
        started(store, until="connection")
        async with at_the_keys(store) as user:
            await user.press("enter")
            user.app.screen.fill(rig.settings.plain())
            await user.press("f2", "enter")
            await user.see("The program will WRITE to 0")
            await user.press("enter", "enter", "down", "enter")
            await user.see("✓ Command: abort the run")
        instrument = instruments.open(rig.settings)
    assert (instrument.has("commands.prove"), instrument.has("commands.abort")) == (False, True)


async def test_the_line_console_is_not_flooded_with_flickering_values(store):
    with served(flow_computer(), **own_profile('points.flow = { address = 0, type = "float32" }')) as rig:
        flows = []
        rig.device.registers[0] = Register("f", lambda: flows.append(0) or 300 + len(flows))
        async with at_the_keys(store) as user:
            await user.app.push_screen(page := PointsPage(user.app.desk, rig.settings))
            await user.see("m³/h")
            first, polls = narration.lines_of(page), len(flows)
            await user._wait(lambda: len(flows) > polls + 1, "two more polls")
            assert narration.lines_of(page) == first


async def test_the_series_flags_a_k_factor_beyond_the_flow_computers_limit(store, instruments):
    with served(flow_computer()) as rig:
        rig.device.k_error_pct = 0.1
        trusted(instruments, rig.settings)
        started(store, connection=rig.settings.plain())
        async with at_the_keys(store) as user:
            await user.press("enter")
            await user.see("Now: Q 1")
            await user.run()
            await user.see("Run 1 at point 1 is saved. The flow computer's K")
            await user.see("its limit is 0.025 %")
            await user.press("f10")
            await user.see("> sent")
