"""What can go wrong with an instrument. Each text says what to check."""

from fieldtool.errors import FieldtoolError
from fieldtool.language import N_, _

NO_PERMISSION = 5
REFUSALS = {
    1: N_("it lacks this function; check the point's type and register table"),
    2: N_("it has no such address; check the profile, the dialect and the meter run"),
    3: N_("it does not accept the value or the quantity; check the dialect"),
    4: N_("it reports a failure of its own; check its alarms"),
    NO_PERMISSION: N_("no permission; check the login (F6 on the page of its points)"),
    6: N_("it is busy; check whether another program is using it"),
    10: N_("the gateway has no route; check the unit"),
    11: N_("the gateway got no reply; check the unit and the gateway's serial line"),
}


class LinkError(FieldtoolError):
    """The instrument could not be read or commanded."""

    lasting = False  # Whether asking again is pointless.


class PortError(LinkError):
    """The port cannot be used."""


class SettingsRefused(PortError):
    """The port exists, but not with this speed or parity."""

    lasting = True


class Vanished(PortError):
    pass


class Misfit(LinkError):
    """A sound frame came, but not the answer to our request."""


class Echo(LinkError):
    """The adapter echoes and the settings say not, or the other way round."""


class Refused(LinkError):
    """The instrument understood the request, and said no."""

    def __init__(self, cause: str, code: int | None = None) -> None:
        super().__init__(cause)
        self.code, self.lasting = code, code in (None, 1, 2, 3)

    @classmethod
    def with_code(cls, code: int) -> "Refused":
        cause = _(REFUSALS.get(code, N_("check this code in its manual")))
        return cls(
            _("The instrument refused with code {code}: {cause}", code=f"{code:02}", cause=cause), code
        )


class Unacknowledged(LinkError):
    """A command was sent once, and may have been carried out. Only the instrument's state can tell."""


class Unusable(LinkError):
    """The point is not mapped, not confirmed or not writable, so nothing was sent."""

    lasting = True
