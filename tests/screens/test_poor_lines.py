"""The full screen on a slow, noisy or dropped line."""

import re
import signal
import time

import pytest

from tests.support.commands import simulator
from tests.support.provers import is_proving
from tests.support.sample import started
from tests.support.terminal import on_a_terminal


def test_the_lean_console_keeps_to_its_byte_budgets(store):
    started(store, until="site")
    with on_a_terminal("--console=lean", "--lang=ru", COLORTERM="truecolor") as terminal:
        terminal.see("в работе")
        assert terminal.until_quiet() < 10_000
        terminal.press("enter")
        terminal.see("СИКН")
        terminal.until_quiet()
        for char in "Щуп-12":
            terminal.press(char)
            terminal.see(char)
            assert terminal.until_quiet(0.2) < 100
        assert terminal.until_quiet(1.5) == 0
    assert not re.search(rb"[34]8;[25];", terminal.received)  # The codes of 256 and true colour.


@pytest.mark.parametrize("console", ["lean", "line"])
def test_noise_a_zero_size_and_a_resize_do_no_harm(store, console):
    started(store, until="ambient")
    with on_a_terminal(f"--console={console}", size=(0, 0)) as terminal:
        terminal.see("in progress")
        terminal.press("enter")
        terminal.see("Air temperature")
        for size in ((20, 5), (0, 0), (100, 30)):
            terminal.resize(size)
        terminal.send(b"1\xff8\r")
        terminal.see("“1\ufffd8” is not allowed")


@pytest.mark.parametrize(
    ("console", "ending"),
    [("full", signal.SIGHUP), ("full", signal.SIGTERM), ("lean", None), ("line", signal.SIGHUP)],
)
def test_a_dropped_line_aborts_the_run_and_leaves_the_work_resumable(store, tmp_path, console, ending):
    with simulator(tmp_path, "--speed=1") as link:
        started(store, until="trial", connection=link)
        with on_a_terminal(f"--console={console}") as terminal:
            terminal.see("in progress")
            terminal.press("enter")
            terminal.see("F5 launches")
            terminal.press("f5" if console != "line" else "=5\r")
            terminal.until(lambda: is_proving(link))
            if ending:
                terminal.process.send_signal(ending)
            status = terminal.exit_status() if ending else terminal.hang_up()
            assert status in (0, 128 + (ending or signal.SIGHUP))
        assert not is_proving(link)
    assert store.verifications.reopen("1", "Sample").current().id == "trial"


@pytest.mark.parametrize("environment", [{}, {"NO_COLOR": "1"}])
def test_the_cursor_shows_without_colour(store, environment):
    started(store, until="inspection")
    with on_a_terminal("--console=lean", **environment) as terminal:
        terminal.see("in progress")
        assert terminal.marked_rows() == [2]
        terminal.press("enter", "enter")
        terminal.see("[x]")
        terminal.until(lambda: terminal.marked_rows() == [4])


def test_a_stalled_terminal_does_not_delay_saving(store, tmp_path):
    with simulator(tmp_path, "--speed=50") as link:
        started(store, connection=link)
        with on_a_terminal() as terminal:
            terminal.see("in progress")
            terminal.press("enter")
            terminal.see("Now: Q 1")
            terminal.press("f5")
            terminal.see("The run is under way")
            terminal.send(b"\x0c" * 60)  # Each Ctrl+L repaints all, and from here on nobody reads the line.
            for _look in range(300):
                if runs := store.verifications.reopen("1", "").draft["runs"]:
                    break
                time.sleep(0.1)
    assert len(runs) == 1
