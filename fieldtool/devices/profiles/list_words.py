"""Types, addresses and functions as the owners' lists spell them."""

import re
from typing import Any

from fieldtool.devices.profiles.point import TYPES, Address
from fieldtool.errors import InputError
from fieldtool.importing.headings import folded
from fieldtool.language import _

# Each kind's words, and its width in bits when the list gives none.
KINDS = {
    ("bit", 1): "bit bool boolean coil бит логический логическое дискретный",
    ("int", 0): "integer целое целый целочисленный",
    ("int", 16): "int short i sint",
    ("int", 32): "dint long longinteger longint",
    ("uint", 16): "uint word ushort u слово",
    ("uint", 32): "udint dword ulong",
    ("float", 32): "float real single f ieee floatingpoint вещественный вещественное сплавающейточкой",
    ("float", 64): "double lreal",
    ("text", 0): "text string ascii char asciistring строка текст",
}
WORDS = {folded(word): kind for kind, words in KINDS.items() for word in words.split()}
UNSIGNED = re.compile(r"unsigned|беззнак\w*|без знака")
FILLER = re.compile(r"ieee[ -]?(754)?|precision|\bsigned|со знаком|число")
WIDTH = re.compile(r"(\d+)[ -]*(bytes?|байт\w*)?(?:bits?|бит\w*)?")
RANGE = re.compile(r"(\d+)\s*(?:[-–—…]|\.\.+)\s*(\d+)")
REFERENCE = re.compile(r"([134])[xXхХ:](\d{4,5})")  # As in 4x0001.
# By the function that reads each table: its names, and the prefix of its references.
TABLES = {
    1: r"coils?\b|\b0x\b",
    2: r"discrete inputs?|input status|дискретные входы|\b1x\b",
    3: r"holding|регистр\w* хранения|\b4x\b",
    4: r"input reg|^input$|входн\w* регистр|регистр\w* ввода|\b3x\b",
}
CODES = re.compile(r"((fc ?|0x)?\d{1,2}h?[ ,/;]*)+")  # As in 04, 0x03 or 3/16.


class ListedAddress(Address):
    def read(self, raw: Any) -> Any:
        text = raw.strip() if isinstance(raw, str) else ""
        # The two or four registers of one value. A longer range stands for many points.
        if (span := RANGE.fullmatch(text)) and int(span[2]) - int(span[1]) in (1, 3):
            return super().read(span[1])
        if reference := REFERENCE.fullmatch(text):
            return f"{reference[1]}x{reference[2]}"
        return super().read(raw)


def listed_type(text: str) -> dict[str, Any]:
    """A point's keys. An integer of no stated width gives none, since its number may tell."""
    words, is_unsigned = UNSIGNED.subn("", text.casefold())
    words = FILLER.sub("", words) if folded(FILLER.sub("", words)) else words
    width = WIDTH.search(words)
    kind, bits = WORDS.get(folded(WIDTH.sub("", words, count=1)), ("", 0))
    if kind == "text":
        return {"type": kind} | ({"length": int(width[1])} if width else {})
    if width:
        bits = int(width[1]) * (8 if width[2] else 1)
    if (kind, bits, is_unsigned) == ("int", 0, 0):
        return {}
    name = (
        "bit" if (kind, bits) == ("bit", 1) else f"{'uint' if is_unsigned and kind == 'int' else kind}{bits}"
    )
    if name not in TYPES:
        known = ", ".join(TYPES)
        raise InputError(_("“{type}” is not a known type; known: {known}", type=text, known=known), "type")
    return {"type": name}


def listed_table(text: str) -> dict[str, Any]:
    """A point's keys, from the function that reads it. Such a column may hold a description instead."""
    words = text.casefold()
    codes = {code for code, names in TABLES.items() if re.search(names, words)}
    if not codes and CODES.fullmatch(words):
        codes = {int(code) for code in re.findall(r"(?:0x)?(\d+)", words)} & TABLES.keys()
    if not codes:
        return {}
    return {"input": codes <= {2, 4}} | ({"type": "bit"} if codes <= {1, 2} else {})
