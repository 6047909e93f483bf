"""Polls a flow computer and makes its runs on a thread of its own, so that a slow screen delays neither."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from fieldtool.devices.errors import LinkError
from fieldtool.devices.flow_computer import FlowComputer
from fieldtool.devices.prove import Reading

POLL_S = 0.5
T = TypeVar("T")


class Watcher:
    """The screen looks at `live` when it has time; nothing queues up for it."""

    def __init__(self, computer: FlowComputer) -> None:
        self.computer = computer
        self.live: Reading | LinkError | None = None  # None until the first poll ends.
        self._tasks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._cancel = threading.Event()
        self._thread = threading.Thread(target=self._work, name="watcher", daemon=True)
        self._thread.start()

    def set_simulated_flow(self, flow: float) -> None:
        def turn_valve() -> None:
            self.computer.set_simulated_flow(flow)
            self._poll()

        if self.computer.simulated:
            self.live = None
            self._submit(turn_valve)

    def prove(self, save: Callable[[list[Reading]], T]) -> Future[T]:
        """`save` runs on the watcher's thread, so a run is on disk before any screen hears of it."""
        return self.submit(lambda cancel: save(self.computer.prove(cancel, self._show)))

    def submit(self, work: Callable[[threading.Event], T]) -> Future[T]:
        """Do `work` between polls. Its event is set when it is cancelled."""
        self._cancel.clear()
        return self._submit(lambda: work(self._cancel))

    def cancel_run(self) -> None:
        self._cancel.set()

    def stop(self) -> None:
        """Returns once the port is free."""
        self._cancel.set()
        self._tasks.put(None)
        self._thread.join()

    def _submit(self, action: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        future.set_running_or_notify_cancel()

        def task() -> None:
            try:
                future.set_result(action())
            except Exception as error:  # noqa: BLE001  It is raised again where the future is awaited.
                future.set_exception(error)

        self._tasks.put(task)
        return future

    def _work(self) -> None:
        task: Callable[[], None] | None = self._poll
        while task:
            task()
            try:
                task = self._tasks.get(timeout=POLL_S)
            except queue.Empty:
                task = self._poll
        self.computer.close()

    def _poll(self) -> None:
        try:
            self.live = self.computer.live()
        except LinkError as error:
            self.live = error

    def _show(self, live: Reading | LinkError) -> None:
        self.live = live
