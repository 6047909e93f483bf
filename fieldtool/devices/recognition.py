"""Holds a name to the one instrument whose points were confirmed under it."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime

from fieldtool.devices.connection import Connection
from fieldtool.devices.errors import LinkError, Refused, Unusable
from fieldtool.devices.ledger import Ledger
from fieldtool.devices.links.modbus import ModbusLink
from fieldtool.language import N_, _

SERIAL = "serial_number"  # The point, if the instrument has one.
# Kept among the confirmations, under names that no point can have.
KIND, NUMBER, DAY = ":kind", ":serial", ":day"
SIMULATOR, REAL = "simulator", "real"
SIMULATORS_VENDOR = b"fieldtool"
ASKINGS = 3
TAKEN_BY = {
    SIMULATOR: N_("“{name}” was confirmed on the simulator: give this instrument a name of its own"),
    REAL: N_("The simulator answers, and “{name}” is a real instrument: give it a name of its own"),
}


class Recognition:
    def __init__(self, connection: Connection, ledger: Ledger) -> None:
        self._connection, self._ledger = connection, ledger
        self._identity = connection.settings.identity()
        self.confirmed = ledger.confirmed(self._identity)
        self._kind: str | None = None
        self._is_number_checked = False

    @property
    def simulated(self) -> bool:
        """Known before anything is read, since an instrument of the other kind is then refused."""
        return self._connection.profile.simulated or (self._kind or self.confirmed.get(KIND)) == SIMULATOR

    def taken_on_trust_since(self) -> date | None:
        """The earlier day of the last confirmation, if only its name tells this instrument from another."""
        day = self.confirmed.get(DAY)
        if self.simulated or self._has_number() or not day or day == _today():
            return None
        return date.fromisoformat(day)

    def confirm(self, meanings: Mapping[str, str], seen: str) -> None:
        self._keep({**meanings, DAY: _today()}, seen)
        self._bind_kind()

    def withdraw(self, name: str) -> None:
        for each in (name, NUMBER) if name == SERIAL else (name,):
            self._ledger.withdraw(self._identity, each)
        self.confirmed = self._ledger.confirmed(self._identity)

    def check(self) -> None:
        """Raises Unusable if another instrument answers. It asks nothing that it knows already."""
        if not self._connection.profile.simulated:
            self._kind = self._kind or self._ask_kind()
            self._bind_kind()
            if (known := self.confirmed.get(KIND, self._kind)) != self._kind:
                raise Unusable(_(TAKEN_BY[known], name=self._connection.settings.instrument))
        if not self._is_number_checked and self._has_number():
            self._check_number()

    def doubt(self) -> None:
        """After a fault, since the cable may have been moved."""
        self._is_number_checked = False

    def _has_number(self) -> bool:
        connection = self._connection
        return SERIAL in connection.profile.mapped() and self.confirmed.get(SERIAL) == connection.meaning(
            SERIAL
        )

    def _check_number(self) -> None:
        value = self._connection.read([SERIAL])[SERIAL]
        found = value if isinstance(value, str) else f"{value:.12g}"
        prefix = self.confirmed[SERIAL] + "="  # Read in another way, it is another number.
        known = self.confirmed.get(NUMBER, "")
        if not known.startswith(prefix):
            self._keep({NUMBER: prefix + found}, found)
        elif known != prefix + found:
            text = _(
                "No. {found} answers, and “{name}” is No. {known}: check the cable, or give it its own name",
                found=found,
                name=self._connection.settings.instrument,
                known=known.removeprefix(prefix),
            )
            raise Unusable(text)
        self._is_number_checked = True

    def _ask_kind(self) -> str:
        """The simulator serves only its own computer, so no instrument on a real wire is ever asked."""
        connection = self._connection
        if not (isinstance(connection.link, ModbusLink) and connection.line.is_local()):
            return REAL
        for _asking in range(1 if self.confirmed.get(KIND) == REAL else ASKINGS):
            try:
                return SIMULATOR if connection.link.vendor() == SIMULATORS_VENDOR else REAL
            except LinkError as error:
                if error.lasting:
                    break
            # Some instruments ignore what they do not know, but silence says so only on a sound link.
            with suppress(Refused):
                connection.read(list(filter(connection.is_readable, connection.profile.mapped()))[:1])
        return REAL

    def _bind_kind(self) -> None:
        if self._kind and self.confirmed and KIND not in self.confirmed:
            self._keep({KIND: self._kind}, "")

    def _keep(self, meanings: Mapping[str, str], seen: str) -> None:
        self._ledger.confirm(self._identity, meanings, seen)
        self.confirmed = self._ledger.confirmed(self._identity)


def _today() -> str:
    return datetime.now().astimezone().date().isoformat()
