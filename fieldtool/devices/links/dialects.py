"""Where a point lies on the wire in each Modbus dialect, and which points one request can fetch.

dialect    wire address    the quantity counts   the next point is at   floats
standard   as given        16-bit words          address + words        ABCD
enron      the number      values                number + 1             ABCD
modicon    the number − 1  16-bit words          number + 1             CDAB
"""

from collections.abc import Mapping
from dataclasses import dataclass

from fieldtool.devices.errors import Unusable
from fieldtool.devices.links.coding import Coding
from fieldtool.devices.profiles.point import Point
from fieldtool.devices.profiles.profile import Profile
from fieldtool.devices.settings import LinkSettings
from fieldtool.language import _

MOST_BYTES = 250  # Of data in one reply.


@dataclass(frozen=True)
class Location:
    function: int  # That reads it.
    address: int
    quantity: int
    span: int  # How many addresses it takes up.
    coding: Coding


def dialect_of(profile: Profile, settings: LinkSettings) -> str:
    return settings.dialect or profile.dialect


def order_of(profile: Profile, settings: LinkSettings) -> str:
    is_modicon = dialect_of(profile, settings) == "modicon"
    return settings.order or profile.order or ("CDAB" if is_modicon else "ABCD")


def locate(point: Point, profile: Profile, settings: LinkSettings) -> Location:
    dialect, kind = dialect_of(profile, settings), str(profile.type_of(point))
    number = point.number(settings.meter_run)
    address = number - (dialect == "modicon")
    follows_link = kind.startswith("float") or (kind.endswith("32") and dialect != "modicon")
    coding = Coding(
        kind, point.order or (order_of(profile, settings) if follows_link else "ABCD"), point.length
    )
    words = max(1, coding.size // 2)
    span = words if dialect == "standard" else 1
    # A tenth run would turn 7n05 into some other point's number.
    if not 0 <= address <= 65536 - span or (isinstance(point.address, str) and settings.meter_run > 9):
        raise Unusable(_("There is no address {number}: check the dialect and the meter run", number=number))
    function = (1 if kind == "bit" else 3) + point.input
    return Location(function, address, 1 if dialect == "enron" else words, span, coding)


def blocks(locations: Mapping[str, Location]) -> list[list[str]]:
    """The names, in runs of neighbours. No address between two points is ever asked for."""
    found: list[list[str]] = []
    last, size = None, 0
    for name, this in sorted(locations.items(), key=lambda item: (item[1].function, item[1].address)):
        size += this.coding.size
        if last and size <= MOST_BYTES and _follows(last, this):
            found[-1].append(name)
        else:
            found.append([name])
            size = this.coding.size
        last = this
    return found


def _follows(last: Location, this: Location) -> bool:
    by_words = all(2 * each.span == each.coding.size for each in (last, this))
    alike = by_words or last.coding.size == this.coding.size
    return alike and (last.function, last.address + last.span) == (this.function, this.address)
