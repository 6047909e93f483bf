import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fieldtool.devices.errors import LinkError
from fieldtool.guide.series.computer_factor import record_compared
from fieldtool.simulator.responder import LOCK
from tests.support.rig import PROVE_REQUEST, flow_computer, served
from tests.support.sample import started

FLAGS_ONLY = (
    "status.finished",
    "status.running",
    "run.number",
)  # All that an OMNI 4000/7000 is known to have.


def test_the_last_runs_flags_are_not_trusted_until_they_have_cleared(instruments):
    # At this speed the old flag stays for 0.05 s, and a run takes 0.75 s.
    with served(flow_computer(speed=40, upsets={1: "abort"})) as rig:
        computer = rig.computer(instruments, without=FLAGS_ONLY)
        with pytest.raises(LinkError, match="aborted the run"):
            computer.prove()
        pulses = [computer.prove()[0]["pulses"] for _run in range(2)]
    assert pulses == [rig.device.prover.results[number].pulses[0] for number in (2, 3)]


def test_with_no_command_a_run_from_the_panel_is_watched(instruments):
    with served(flow_computer()) as rig, ThreadPoolExecutor() as pool:
        rig.device.prover.launch()  # An earlier run, which must not be taken.
        rig.device.prover.speed = 5000
        threading.Event().wait(0.02)
        computer, polls = rig.computer(instruments, without=["commands.prove"]), threading.Semaphore(0)
        watching = pool.submit(computer.prove, None, lambda live: polls.release())
        assert all(polls.acquire(timeout=30) for _poll in range(5)) and not watching.done()
        with LOCK:
            rig.device.prover.launch()
        assert watching.result(30)[0]["pulses"] == rig.device.prover.results[2].pulses[0]
    assert rig.responder.writes == []


def test_cancelling_aborts_the_run(instruments):
    with served(flow_computer(speed=1)) as rig:
        cancel = threading.Event()
        with pytest.raises(LinkError, match="cancelled"):
            rig.computer(instruments).prove(cancel, lambda live: rig.responder.writes and cancel.set())
    assert rig.responder.writes == [PROVE_REQUEST, bytes.fromhex("05 0001 FF00")]
    assert rig.device.prover.aborted


def test_no_run_is_requested_during_another(instruments):
    with served(flow_computer(speed=1)) as rig:
        rig.device.prover.running, rig.device.prover._ends_at = True, float("inf")
        with pytest.raises(LinkError, match="already proving"):
            rig.computer(instruments).prove()
    assert rig.responder.writes == []


def test_a_run_that_another_overtakes_is_not_recorded(instruments):
    with served(flow_computer()) as rig:
        prover = rig.device.prover

        def relaunch(address, quantity):
            if address == 100 and prover.finished == prover.launches == 1:
                prover.launch()
                threading.Event().wait(0.02)

        rig.device.raw_readers.append(relaunch)
        with pytest.raises(LinkError, match="Another run began"):
            rig.computer(instruments, patience_s=1).prove()


def test_steadiness_comes_from_the_live_values_and_absent_instruments_give_nothing(instruments):
    with served(flow_computer(upsets={1: "temperature"})) as rig:
        (run,) = rig.computer(instruments).prove()
    assert run["temperature_change_c"] == pytest.approx(0.5, abs=0.08)  # The upset, and the sensor's flicker.
    assert not {"water_pct", "transfer_pulses"} & run.keys()


@pytest.mark.parametrize(("error_pct", "flagged"), [(0, False), (0.015, False), (0.04, True), (-0.04, True)])
def test_the_flow_computers_own_k_is_compared_with_ours(store, instruments, error_pct, flagged):
    guide = started(store)  # The sample flow computer's limit is 0.025 %.
    with served(flow_computer(volumes_m3=(2.493735,))) as rig:
        rig.device.k_error_pct = error_pct
        readings = rig.computer(instruments).prove()
    run, warning = record_compared(guide, guide.series(guide.current()), 2, readings, "simulator", False)
    assert (run.run, "its limit is 0.025 %" in warning) == (1, flagged)
    assert (guide.journal.entries[-1].kind == "factor_differs") == flagged
