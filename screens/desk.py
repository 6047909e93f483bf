"""What all pages share: the store, and the one link to the instruments."""

import threading
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from storage import Store

if TYPE_CHECKING:  # They would delay the first paint.
    from fieldtool.devices.computer.watcher import Watcher
    from fieldtool.devices.instruments import Instruments
    from fieldtool.devices.poller import Poller
    from fieldtool.devices.settings import LinkSettings
    from fieldtool.guide.sample import Sample


class Desk:
    def __init__(self, store: Store, sample: "Sample | None" = None) -> None:
        self.store, self.sample = store, sample
        self.closers: list[Callable[[], None]] = []  # Each ends work on the instruments, and waits for that.
        self._link: tuple[LinkSettings, Watcher] | None = None
        self._stopping: list[Poller[Any]] = []
        self._leaving = threading.RLock()

    @property
    def author(self) -> str:
        from sync.identity import require_identity

        return require_identity(self.store).verifier.name

    @cached_property
    def instruments(self) -> "Instruments":
        from storage.instruments import instruments_of

        return instruments_of(self.store, self.author)

    def watch(self, settings: "LinkSettings | None") -> "Watcher | None":
        """A serial port has one owner, so the link passes from page to page and is never opened twice."""
        if self._link and self._link[0] != settings:
            self.dismiss(self._link[1])
            self._link = None
        if settings and not self._link:
            from fieldtool.devices.computer.flow_computer import FlowComputer
            from fieldtool.devices.computer.watcher import Watcher

            self._link = settings, Watcher(FlowComputer(self.instruments.open(settings)))
        return self._link[1] if self._link else None

    def dismiss(self, poller: "Poller[Any]") -> None:
        """Does not wait, since a silent instrument would hold the screen up. Leaving the desk does."""
        poller.stop()
        self._stopping.append(poller)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        """Leaves the instruments safe. A signal may call it from another thread, and then it comes again."""
        with self._leaving:
            for close in list(self.closers):
                close()
            self.watch(None)
            for poller in self._stopping:
                poller.join()
            if "instruments" in vars(self):
                self.instruments.undo_own_overrides()
