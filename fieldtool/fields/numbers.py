"""Numbers as people type them."""

import re

_SIGNS = str.maketrans({"−": "-", "–": "-", "‑": "-", "’": " ", "'": " "})
_TIMES_TEN = re.compile(r"\s*[×x*·]\s*10\^")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\ ?
        (?P<whole> \d* | \d{1,3}(?:\ \d{3})+
                 | \d{1,3}(?:,\d{3})+(?=\.) | \d{1,3}(?:\.\d{3})+(?=,) | \d{1,3}(?:,\d{3}){2,}$ )
        (?:[.,](?P<fraction>\d*))?
        (?:[eEеЕ](?P<exponent>[+-]?\d{1,3}))?""",
    re.VERBOSE | re.ASCII,
)


def read_number(text: str) -> float:
    """Read "15 363,693", "15,363.693", "1,12e-5" or "11,2×10^-6". A lone comma is a decimal mark."""
    plain = _TIMES_TEN.sub("e", " ".join(text.translate(_SIGNS).split()))
    parts = _NUMBER.fullmatch(plain)
    if not parts or not (parts["whole"] or parts["fraction"]):
        raise ValueError(text)
    whole = re.sub(r"\D", "", parts["whole"])
    return float(f"{parts['sign']}{whole or 0}.{parts['fraction'] or 0}e{parts['exponent'] or 0}")
