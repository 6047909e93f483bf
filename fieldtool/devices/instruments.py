"""The way to any instrument, and what all links share."""

from contextlib import closing, suppress

from fieldtool.devices.connection import Connection, require_suited
from fieldtool.devices.errors import LinkError
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.ledger import Ledger
from fieldtool.devices.links.traffic import Traffic
from fieldtool.devices.profiles.files import load_profile
from fieldtool.devices.profiles.profile import Profile
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.language import _


class Instruments:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.traffic = ledger, Traffic()
        self._passwords: dict[str, str] = {}
        self._overriding: set[Instrument] = set()

    def open(self, settings: LinkSettings) -> Instrument:
        """Nothing is sent, and the port is not taken, until the first read or write."""
        connection = Connection(settings, profile_for(settings), self.traffic)
        return Instrument(connection, self.ledger, self._passwords, self._overriding)

    def undo_own_overrides(self) -> None:
        """On leaving. What cannot be restored stays in the ledger, and is offered at the next start."""
        for instrument in list(self._overriding):
            with suppress(LinkError), closing(instrument):
                instrument.restore()

    def restore(self, settings: LinkSettings, password: str = "") -> None:
        """Undo the overrides that were left in this instrument."""
        with closing(self.open(settings)) as instrument:
            if password:
                instrument.log_in(password)
            instrument.restore()

    def confirm_simulator(self, settings: LinkSettings) -> None:
        """For a simulator that the caller has just started, and so knows to be one."""
        instrument = self.open(settings)
        assert instrument.profile.simulated
        instrument.confirm(*instrument.profile.mapped())


def profile_for(settings: LinkSettings) -> Profile:
    """Raises InputError unless the settings and their profile can work together."""
    profile = load_profile(str(settings.profile))
    require_suited(profile, settings)
    if not (settings.instrument or profile.simulated):
        raise InputError(_("Name the instrument: its points are confirmed for it alone"), "instrument")
    return profile
