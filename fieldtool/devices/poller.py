"""Looks at an instrument again and again on a thread of its own, so that neither it nor the screen waits."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

from fieldtool.errors import FieldtoolError

POLL_S = 0.5
T = TypeVar("T")
Seen = TypeVar("Seen")


class Poller(Generic[Seen]):
    """The screen looks at `live` when it has time; nothing queues up for it."""

    def __init__(self, look: Callable[[], Seen], close: Callable[[], None]) -> None:
        self.live: Seen | FieldtoolError | None = None  # None until the first poll ends.
        self._look, self._close = look, close
        self._tasks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._cancel = threading.Event()
        self._thread = threading.Thread(target=self._work, name="poller", daemon=True)
        self._thread.start()

    def submit(self, work: Callable[[threading.Event], T]) -> Future[T]:
        """Do `work` between polls. Its event is set when it is cancelled."""
        future: Future[T] = Future()
        future.set_running_or_notify_cancel()

        def task() -> None:
            try:
                future.set_result(work(self._cancel))
            except Exception as error:  # noqa: BLE001  It is raised again where the future is awaited.
                future.set_exception(error)

        self._cancel.clear()
        self._tasks.put(task)
        return future

    def poll_soon(self) -> None:
        self._tasks.put(self._poll)

    def cancel_run(self) -> None:
        self._cancel.set()

    def stop(self) -> None:
        self._cancel.set()
        self._tasks.put(None)

    def join(self) -> None:
        """After `stop`, returns once the port is free."""
        self._thread.join()

    def _work(self) -> None:
        task: Callable[[], None] | None = self._poll
        while task:
            task()
            try:
                task = self._tasks.get(timeout=POLL_S)
            except queue.Empty:
                task = self._poll
        self._close()

    def _poll(self) -> None:
        if not self._tasks.empty():  # On a silent line, a poll would keep that task waiting for seconds.
            return
        try:
            self.live = self._look()
        except FieldtoolError as error:
            self.live = error
