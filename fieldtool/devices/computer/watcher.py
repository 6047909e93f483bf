"""Polls a flow computer and makes its runs in the background."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from fieldtool.devices.computer.flow_computer import FlowComputer
from fieldtool.devices.computer.readings import Reading
from fieldtool.devices.errors import LinkError
from fieldtool.devices.poller import Poller

T = TypeVar("T")


class Watcher(Poller[Reading]):
    def __init__(self, computer: FlowComputer) -> None:
        self.computer = computer
        self._wanted_flow = self._set_flow = 0.0
        super().__init__(self._live, computer.close)

    def set_simulated_flow(self, flow: float) -> None:
        if self.computer.simulated:
            self.live, self._wanted_flow = None, flow
            self.poll_soon()

    def prove(self, save: Callable[[list[Reading]], T]) -> Future[T]:
        """`save` runs on the watcher's thread, so a run is on disk before any screen hears of it."""

        def work(cancel: threading.Event) -> T:
            self._turn_valve()
            return save(self.computer.prove(cancel, self._show))

        return self.submit(work)

    def _live(self) -> Reading:
        while True:  # A reading taken before the valve was turned would show a false deviation.
            self._turn_valve()
            live = self.computer.live()
            if self._wanted_flow == self._set_flow:
                return live

    def _turn_valve(self) -> None:
        if (flow := self._wanted_flow) != self._set_flow:
            self.computer.set_simulated_flow(flow)
            self._set_flow = flow

    def _show(self, live: Reading | LinkError) -> None:
        self.live = live
