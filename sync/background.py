"""Syncs whenever a link appears, without anyone asking and without holding up the screen."""

import threading
import time
from collections.abc import Callable

from fieldtool.errors import FieldtoolError
from fieldtool.language import _
from storage import Store
from sync.client import Patience, SyncReport, headquarters_of, send_outbox

BETWEEN_ROUNDS = Patience(first_pause_s=10, longest_pause_s=120)  # A link may last only a few minutes.
AT_LEISURE_S = 1800  # With nothing to send, updates can wait.


class BackgroundSync:
    """`tell` is called from the thread, after each round that changed something."""

    def __init__(self, store: Store, tell: Callable[[SyncReport], object], look_every_s: float = 2) -> None:
        self._store, self._tell, self._look_every_s = store, tell, look_every_s
        self._stopping = threading.Event()
        self._due, self._failures, self._seen = 0.0, 0, set[str]()
        # A daemon, since quitting must not wait for a silent link. A cut exchange loses nothing.
        threading.Thread(target=self._run, name="sync", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def _run(self) -> None:
        while not self._stopping.wait(self._look_every_s):
            try:
                self._sync_if_due()
            except FieldtoolError:  # A sync by hand meets the same trouble, and names it.
                self._back_off()

    def _sync_if_due(self) -> None:
        headquarters, waiting = headquarters_of(self._store), set(self._store.records.waiting())
        if not (headquarters and headquarters.route) or (
            waiting <= self._seen and time.monotonic() < self._due
        ):
            return
        self._seen = waiting
        report = send_outbox(self._store, patience=Patience(retries=1))
        if report.offline:
            self._back_off()
        else:
            self._due, self._failures = time.monotonic() + AT_LEISURE_S, 0
        if (report.delivered or report.updates or report.needs_attention) and not self._stopping.is_set():
            self._tell(report)

    def _back_off(self) -> None:
        self._failures += 1
        self._due = time.monotonic() + BETWEEN_ROUNDS.pause_s(self._failures)


def what_is_waiting(store: Store) -> str:
    """A few words for a corner of the screen; empty if all is well."""
    headquarters, waiting, refused = headquarters_of(store), store.records.waiting(), store.records.refused()
    parts = [
        _("outbox: {count}", count=len(waiting)) if waiting else "",
        _("refused: {count}", count=refused) if refused else "",
        _("wrong clock") if headquarters and headquarters.clock_is_wrong else "",
    ]
    return " · ".join(filter(None, parts))
