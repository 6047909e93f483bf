"""Enrolment and sync over a link that may fail at any moment."""

import random
import time
from collections import deque
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.fields import from_file
from fieldtool.language import _
from fieldtool.procedures.record import NewerFormat
from storage import Store
from storage.database import now
from sync import exchange, pairing
from sync.envelope import BadSignature, Packed
from sync.exchange import SyncReport
from sync.identity import require_identity
from sync.link import Link, Refused, Route, UnknownKey, Unreachable
from sync.pairing import Headquarters, headquarters_of
from sync.parcels import Parcel, Reply, parsed

__all__ = ["Patience", "SyncReport", "enrol", "headquarters_of", "send_outbox"]

FIRST_BATCH, LARGEST_BATCH = 4, 64  # Records. A batch doubles after a success, and halves after a failure.
Progress = Callable[[int, int], object]  # Takes the records dealt with, and their total.


@dataclass(frozen=True)
class Patience:
    """How long to keep trying. Any success starts the count afresh."""

    retries: int = 3
    first_pause_s: float = 0.5
    longest_pause_s: float = 30

    def pause_s(self, failures: int, asked_s: float = 0) -> float:
        """Doubling, with jitter so that laptops cut off together do not return together."""
        doubled = self.first_pause_s * 2.0 ** min(failures - 1, 20)
        return min(max(doubled * random.uniform(0.5, 1), asked_s), self.longest_pause_s)


def enrol(
    store: Store,
    url: str,
    code: str,
    passphrase: str,
    *,
    ca: Path | None = None,
    proxy: str | None = None,
    allow_http: bool = False,
) -> Headquarters:
    route = Route.checked(url, ca, proxy, allow_http)
    credentials = exchange.credentials(store, pairing.enrolment(store, code, passphrase))
    with closing(Link(route)) as link:
        reply = _ask(link, "/api/v1/enrolments", exchange.parcel(store, credentials=credentials), None)
    return pairing.pin(store, reply, code, route)


def send_outbox(
    store: Store,
    progress: Progress = lambda done, total: None,
    patience: Patience = Patience(),
    proxy: str | None = None,
) -> SyncReport:
    """Send the outbox, refill what headquarters has lost, and bring down its updates."""
    headquarters = pairing.require_headquarters(store)
    if not headquarters.route:
        raise FieldtoolError(_("This laptop enrolled by USB stick; use a stick, or enrol with an address"))
    with closing(Link(headquarters.route.through(proxy))) as link:
        return _Session(store, link, headquarters.public_key, progress).run(patience)


class _Session:
    """Each answer is committed as it comes, so the next sync resumes wherever this one is cut."""

    def __init__(self, store: Store, link: Link, public_key: str, progress: Progress) -> None:
        self._store, self._link, self._public_key, self._progress = store, link, public_key, progress
        self._queue, self._dealt_with = deque(store.records.waiting()), set[str]()
        self._batch, self._caught_up = FIRST_BATCH, False
        self._report = SyncReport()

    def run(self, patience: Patience) -> SyncReport:
        failures = 0
        while self._queue or not self._caught_up:
            try:
                self._send_batch() if self._queue else self._catch_up()
                failures = 0
            except Unreachable as error:
                failures, self._batch = failures + 1, max(1, self._batch // 2)
                if failures > patience.retries:
                    self._report.offline = str(error)
                    break
                time.sleep(patience.pause_s(failures, error.pause_s))
            except Refused as error:  # Of the laptop itself, so no other record would fare better.
                self._report.refusals.append(str(error))
                break
        self._report.waiting = len(self._store.records.waiting())
        return self._report

    def _send_batch(self) -> None:
        batch = list(islice(self._queue, self._batch))
        packed = exchange.packed_records(self._store, batch, self._report)
        try:
            self._exchange("/api/v1/records", exchange.parcel(self._store, records=list(packed.values())))
            self._batch = min(2 * self._batch, LARGEST_BATCH)
        except UnknownKey:
            raise
        except Refused as error:
            if len(packed) > 1:  # Narrow it down to the record at fault.
                self._batch = len(packed) // 2
                return
            for record_id in packed:
                exchange.refuse(self._store, record_id, str(error), self._report)
        self._dealt_with.update(self._queue.popleft() for _record in batch)
        self._progress(len(self._dealt_with), len(self._dealt_with) + len(self._queue))

    def _catch_up(self) -> None:
        reading_pass = require_identity(self._store).reading_pass
        parcel = exchange.parcel(self._store, query=exchange.query(self._store), reading_pass=reading_pass)
        self._caught_up = not self._exchange("/api/v1/sync", parcel).more
        self._queue.extend(each for each in self._store.records.waiting() if each not in self._dealt_with)

    def _exchange(self, path: str, parcel: Parcel) -> Reply:
        try:
            reply = _ask(self._link, path, parcel, self._public_key)
        except UnknownKey:  # The key is new, or headquarters was restored from before it knew us.
            parcel = parcel.model_copy(update={"credentials": exchange.credentials(self._store)})
            reply = _ask(self._link, path, parcel, self._public_key)
        exchange.take_reply(self._store, reply, self._report)
        pairing.note(self._store, clock_ahead=(ahead := now() - reply.at))
        self._report.clock_ahead = ahead if abs(ahead) > pairing.CLOCK_TOLERANCE else None
        return reply


def _ask(link: Link, path: str, parcel: Parcel, public_key: str | None) -> Reply:
    answer = link.post(path, parcel)
    try:
        reply = Reply.opened(from_file(Packed, parsed(answer)), public_key)
    except NewerFormat as error:  # Trying again cannot help.
        raise FieldtoolError(_("Headquarters' answer: {cause}", cause=error)) from None
    except (InputError, BadSignature):
        reply = None
    if not reply or reply.nonce != parcel.nonce:
        raise Unreachable(_("the answer is not signed by headquarters"))
    return reply
