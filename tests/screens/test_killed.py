from tests.support.commands import simulator
from tests.support.sample import started
from tests.support.terminal import on_a_terminal


def test_killing_the_app_mid_series_loses_no_run_that_was_shown(store, tmp_path):
    with simulator(tmp_path) as link:
        started(store, connection=link)
        with on_a_terminal() as terminal:
            terminal.see("in progress")
            terminal.press("enter")
            terminal.see("Now: Q 1")
            for run in (1, 2, 3):
                terminal.press("f5")
                terminal.see(f"Run {run} at point 1 is saved.")
            terminal.process.kill()
        with on_a_terminal() as terminal:
            terminal.see("in progress")
            terminal.press("enter")
            terminal.see("[1: 180 3/5]")
