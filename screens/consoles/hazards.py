"""What a poor line does to a terminal program: noise in its input, and a sudden end."""

import codecs
import contextlib
import os
import select
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial

from screens.app import FieldApp

GRACE_S = 3


def survive_line_noise() -> None:
    """One invalid byte would end Textual. It becomes U+FFFD, since dropping it could drop a digit unseen."""
    if sys.platform != "win32":
        from textual.drivers import linux_driver

        lenient = partial(codecs.getincrementaldecoder("utf-8"), errors="replace")
        vars(linux_driver)["getincrementaldecoder"] = lambda encoding: lenient


@contextlib.contextmanager
def winding_up_on_signals(app: FieldApp) -> Iterator[None]:
    """A hang-up or SIGTERM leaves the instruments safe. The journal needs nothing: it is always on disk."""
    started, finished = threading.Lock(), threading.Event()

    def wind_up(number: int) -> None:
        # On threads of their own, since a stalled terminal blocks the event loop.
        _in_background(_ask_to_exit, app)
        try:
            if not finished.wait(0.5):
                app.desk.__exit__()
        finally:
            time.sleep(GRACE_S)  # Textual's threads can outlive a dead terminal and keep the process alive.
            os._exit(128 + number)

    def handle(number: int, frame: object = None) -> None:
        if number != signal.SIGTERM:  # The terminal is gone, and writing to it would fail.
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, 1)
            os.dup2(nowhere, 2)
        if started.acquire(blocking=False):
            _in_background(wind_up, number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    before = {number: signal.signal(number, handle) for number in numbers}
    _in_background(_await_hang_up, handle)
    try:
        yield
    finally:
        finished.set()
        if not started.locked():
            for number, handler in before.items():
                signal.signal(number, handler)


def _await_hang_up(handle: Callable[[int], None]) -> None:
    """Under nohup or sudo, a terminal can go without any signal."""
    if sys.platform != "win32" and os.isatty(0):
        terminal = select.poll()
        terminal.register(0, select.POLLHUP)
        if any(events & select.POLLHUP for _descriptor, events in terminal.poll()):
            handle(signal.SIGHUP)


def _ask_to_exit(app: FieldApp) -> None:
    with contextlib.suppress(RuntimeError):  # It has ended already.
        app.call_from_thread(app.exit)


def _in_background(work: Callable[..., None], argument: object) -> None:
    threading.Thread(target=work, args=(argument,), daemon=True).start()
