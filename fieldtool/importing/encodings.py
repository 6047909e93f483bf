"""Tells which encoding a file is in."""

import codecs
import re
from collections.abc import Iterable

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each with how much less likely it is from the outset. KOI8-R is rare, and is CP1251 with the cases swapped.
CODE_PAGES = {"cp1251": 0, "cp866": 10, "koi8-r": 40}
BY_FREQUENCY = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё"
# How much a character tells against a reading: a letter by its rank, and a stray sign most of all.
ODDITY = {letter: rank for rank, letter in enumerate(BY_FREQUENCY)} | dict.fromkeys("°№«»–—·±µ…\xa0", 15)
STRAY, SWAPPED_CASE = 60, 30


def encoding_of(content: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    if content.rstrip(b"\0").count(0) > len(content) // 8:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        if not _is_damaged_utf8(content[:65536]):
            words = set(re.findall(rb"[\x80-\xff]+", content[:65536]))  # A repeated word proves no more.
            return min(CODE_PAGES, key=lambda page: CODE_PAGES[page] + _oddity(words, page))
    return "utf-8"


def _is_damaged_utf8(content: bytes) -> bool:
    """A code page would read it without complaint, and garble every Russian name."""
    text = content.decode(errors="replace")
    return len(re.findall("[А-я]", text)) > text.count("\N{REPLACEMENT CHARACTER}")


def _oddity(words: Iterable[bytes], page: str) -> int:
    """How little they read as Russian in this code page."""
    texts = [word.decode(page, "replace") for word in words]
    swaps = sum(bool(re.search("[а-я][А-Я]{2}", text)) for text in texts)  # As «тОЧКА», but not «кПа».
    return SWAPPED_CASE * swaps + sum(ODDITY.get(char.lower(), STRAY) for char in "".join(texts))
