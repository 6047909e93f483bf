"""The simulator's front panel, as typed commands."""

from collections.abc import Callable

from fieldtool.language import _
from fieldtool.simulator.computer import SimulatedComputer
from fieldtool.simulator.faults import FAULTS
from fieldtool.simulator.responder import LOCK


def obey(computer: SimulatedComputer, line: str) -> str:
    """Returns what to print."""
    actions: dict[str, Callable[[], None]] = {"prove": computer.prover.launch, "clear": computer.faults.clear}
    with LOCK:
        computer.advance()
        match line.split():
            case ["show"]:
                shown = {name: each.read() for name, each in computer.panel.items() if each.read}
                return "\n".join(f"{name} = {value:.9g}" for name, value in shown.items())
            case [name] if name in actions:
                actions[name]()
            case [name] if name in FAULTS:
                computer.faults.inject(name)
            case [name, times] if name in FAULTS and times.isdecimal():
                computer.faults.inject(name, int(times))
            case _:
                return _(
                    "Type show, prove, clear, or a fault and a count: {faults}", faults=", ".join(FAULTS)
                )
    return "ok"
