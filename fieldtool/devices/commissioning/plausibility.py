"""How far a value speaks for the dialect and byte order that gave it. It only ranks guesses."""

from fieldtool.devices.connection import Connection
from fieldtool.devices.errors import LinkError
from fieldtool.devices.links.coding import Value

USUAL = {"°C": (-60, 200), "MPa": (-0.1, 40), "kg/m³": (300, 2000), "%": (0, 100)}
ANY_QUANTITY, SMALLEST = (0, 1e7), 1e-3
ORDER_POINT = "float_order"  # The instrument's own word on its byte order.


def credit(connection: Connection, name: str, value: Value | LinkError) -> float:
    point = connection.profile.points[name]
    if isinstance(value, LinkError):
        return 0
    if name == ORDER_POINT and not isinstance(value, str):
        return 3 if point.meanings().get(int(value)) == connection.settings.order else 0
    if isinstance(value, str) or not value or not str(connection.profile.type_of(point)).startswith("float"):
        return 0.1  # It was read, but would look the same in any order.
    if not SMALLEST < abs(value) < 1e12:
        return 0
    conversion = connection.conversions[name]
    low, high = USUAL.get(conversion.unit, ANY_QUANTITY)
    return 1 if low <= conversion.from_stored(value) <= high else 0.2  # The unit may be the wrong one.
