"""Arimo, which has Cyrillic, Greek and the mathematical signs."""

import io
from functools import cache
from importlib.metadata import version

import fontpkg_arimo

from fieldtool.folders import cached

WEIGHTS = {"": 400, "B": 700}


@cache
def font_file(style: str) -> bytes:
    """The package ships one variable font. Fixing its weight takes a second, so the result is cached."""
    return cached(
        f"arimo-{version('fontpkg-arimo')}-{WEIGHTS[style]}.ttf", lambda: _at_weight(WEIGHTS[style])
    )


def _at_weight(weight: int) -> bytes:
    from fontTools.ttLib import TTFont
    from fontTools.varLib.instancer import instantiateVariableFont

    font = TTFont(fontpkg_arimo.ROOT / "files" / "Arimo[wght].ttf")
    for table in ("GPOS", "GSUB", "GDEF"):  # Only shaping reads these, and they slow every load.
        del font[table]
    content = io.BytesIO()
    instantiateVariableFont(font, {"wght": weight}, inplace=True, updateFontNames=True).save(content)
    return content.getvalue()
