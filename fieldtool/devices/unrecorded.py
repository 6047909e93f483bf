"""Opens the simulator with no ledger, for callers that have none yet."""

from collections.abc import Mapping

from fieldtool.devices.coding import Value
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.instruments import Instruments
from fieldtool.devices.ledger import Outcome, Override
from fieldtool.devices.settings import LinkSettings


class Unrecorded:
    def __init__(self) -> None:
        self._meanings: dict[str, str] = {}

    def confirmed(self, instrument: str) -> Mapping[str, str]:
        return self._meanings

    def confirm(self, instrument: str, meanings: Mapping[str, str], seen: str) -> None:
        self._meanings |= meanings

    def withdraw(self, instrument: str, point: str) -> None: ...

    def begin_write(self, instrument: str, point: str, old: Value | None, new: Value) -> int:
        return 0

    def end_write(self, number: int, outcome: Outcome, read_back: Value | None) -> None: ...

    def overrides(self) -> list[Override]:
        return []

    def hold(self, override: Override) -> None: ...

    def release(self, override: Override) -> None: ...


def open_simulator(settings: LinkSettings) -> Instrument:
    instruments = Instruments(Unrecorded())
    instruments.confirm_simulator(settings)
    return instruments.open(settings)
