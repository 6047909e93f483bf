"""What a poor line does to a terminal program: noise in its input, and a sudden end."""

import codecs
import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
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
        # On a thread of its own, since a stalled terminal blocks the event loop.
        threading.Thread(target=_ask_to_exit, args=(app,), daemon=True).start()
        try:
            if not finished.wait(0.5):
                app.desk.__exit__()
        finally:
            if not finished.wait(GRACE_S):
                os._exit(128 + number)

    def handle(number: int, frame: object) -> None:
        if number != signal.SIGTERM:  # The terminal is gone, and writing to it would fail.
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, 1)
            os.dup2(nowhere, 2)
        if started.acquire(blocking=False):
            threading.Thread(target=wind_up, args=(number,)).start()

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    before = {number: signal.signal(number, handle) for number in numbers}
    try:
        yield
    finally:
        finished.set()
        if not started.locked():
            for number, handler in before.items():
                signal.signal(number, handler)


def _ask_to_exit(app: FieldApp) -> None:
    with contextlib.suppress(RuntimeError):  # It has ended already.
        app.call_from_thread(app.exit)
