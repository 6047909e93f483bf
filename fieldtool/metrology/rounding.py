"""Rounding for print: half up, in the language's notation. Verdicts never use rounded values."""

from decimal import ROUND_HALF_UP, Context, Decimal

from fieldtool.language import written
from fieldtool.metrology.bounds import within

MISSING = "—"
_WIDE = Context(prec=400)  # Enough for any float.


def fixed(value: float | None, places: int) -> str:
    return MISSING if value is None else written(_rounded(value, places))


def significant(value: float | None, digits: int) -> str:
    if value is None:
        return MISSING
    places = digits - 1 - Decimal(repr(value)).adjusted()
    if len(_rounded(value, places).as_tuple().digits) > digits:  # 9.9999996 became 10.00000.
        places -= 1
    return fixed(value, places)


def beside_limit(value: float | None, limit: float, places: int) -> str:
    """As `fixed`, with as many more digits as it takes not to hide an excess over the limit."""
    if value is not None and not within(value, limit):
        while abs(_rounded(value, places)) <= Decimal(repr(limit)):
            places += 1
    return fixed(value, places)


def settable(flow: float) -> float:
    """To as many digits as a valve can be set to."""
    return float(f"{flow:.4g}")


def as_given(value: float | None) -> str:
    return MISSING if value is None else written(value)


def _rounded(value: float, places: int) -> Decimal:
    # repr gives the decimal that was typed: 2.675 is a tie, although its float lies just under.
    rounded = Decimal(repr(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _WIDE)
    return rounded if rounded else abs(rounded)
