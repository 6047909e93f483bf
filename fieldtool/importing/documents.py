"""Jobs, profiles and other files in JSON or TOML."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from fieldtool.errors import InputError, shortened
from fieldtool.importing.text import decode, read_bytes
from fieldtool.language import _

DECIMAL_COMMA = re.compile(r"^[ \t]*[\w.]+ *= *(-?\d+,\d+(?:[eE][+-]?\d+)?)", re.MULTILINE)


def load_document(path: Path) -> Any:
    """A job, profile or station file, in any encoding."""
    return parse_document(decode(read_bytes(path)))


def parse_document(text: str) -> Any:
    """JSON if it opens as JSON does, else TOML."""
    if not text.strip():
        raise InputError(_("the file is empty"))
    text = text.replace("\N{NO-BREAK SPACE}", " ")  # Word processors leave them, and nobody can see them.
    is_json = text.lstrip().startswith(("{", "[{", "//", "/*"))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        if not is_json and (slip := DECIMAL_COMMA.search(text)):
            line = text.count("\n", 0, slip.end()) + 1
            advice = _(
                'line {line}: a number with a decimal comma goes in quotes: "{number}"',
                line=line,
                number=slip[1],
            )
            raise InputError(advice) from None
        raise InputError(
            _("not valid {format}: {cause}", format="JSON" if is_json else "TOML", cause=error)
        ) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key in values:
            raise InputError(_("the key {key} is given twice", key=shortened(key)))
        values[key] = value
    return values
