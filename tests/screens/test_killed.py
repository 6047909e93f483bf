from tests.support.commands import simulator
from tests.support.sample import started
from tests.support.terminal import on_a_terminal


def test_a_series_has_one_owner_and_survives_its_killing(store, tmp_path):
    with simulator(tmp_path) as link:
        started(store, connection=link)
        with on_a_terminal() as terminal:
            terminal.see("in progress")
            terminal.press("enter")
            terminal.see("Now: Q 1")
            for run in (1, 2, 3):
                terminal.press("f5")
                terminal.see(f"Run {run} at point 1 is saved.")
            with on_a_terminal() as second:
                second.see("in progress")
                second.press("enter")
                second.see("This verification is in use by another copy of fieldtool")
                second.see(f"PID {terminal.process.pid}")
            terminal.process.kill()
        with on_a_terminal() as terminal:
            terminal.see("in progress")
            terminal.press("enter")
            terminal.see("[1: 180 3/5]")
