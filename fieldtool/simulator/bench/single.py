"""Arithmetic in 32-bit floats, as a flow computer's processor does it."""

import math
import struct

LARGEST = 3.4e38


class Single(float):
    """Rounds to 32 bits after each operation, whichever side of it a Single stands on."""

    def __new__(cls, value: float) -> "Single":
        held = math.copysign(math.inf, value) if abs(value) > LARGEST else value
        return super().__new__(cls, struct.unpack("f", struct.pack("f", held))[0])

    def __add__(self, other: float) -> "Single":
        return Single(float(self) + float(Single(other)))

    def __sub__(self, other: float) -> "Single":
        return self + -other

    def __rsub__(self, other: float) -> "Single":
        return Single(other) - self

    def __mul__(self, other: float) -> "Single":
        return Single(float(self) * float(Single(other)))

    def __truediv__(self, other: float) -> "Single":
        return Single(float(self) / float(Single(other)))

    def __rtruediv__(self, other: float) -> "Single":
        return Single(other) / self

    __radd__, __rmul__ = __add__, __mul__


def exp(power: float) -> Single:
    return Single(math.exp(power))
