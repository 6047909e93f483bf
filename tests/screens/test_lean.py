"""The squeezed output must leave the same picture as Textual's own, by an independent terminal emulator."""

import pyte
from hypothesis import given
from hypothesis import strategies as st

from screens.consoles.lean import ShadowScreen

STYLES = st.sampled_from(["39;49", "1;39;49", "7;39;49", "4;31;49", "30;47", "32"])
PIECES = st.tuples(st.integers(1, 4), st.integers(1, 20), STYLES, st.text("  aЩ─≤", min_size=1, max_size=18))


def picture(output):
    screen = pyte.Screen(40, 4)
    pyte.Stream(screen).feed(output)
    cells = [screen.buffer[row][column] for row in range(4) for column in range(40)]
    return [
        cell if cell.data != " " or cell.reverse or cell.underscore or cell.bg != "default" else None
        for cell in cells
    ]


@given(st.lists(st.lists(PIECES, min_size=1, max_size=6), min_size=1, max_size=6))
def test_the_picture_is_the_same(paintings):
    writes = [
        "".join(f"\x1b[{y};{x}H\x1b[{style}m{text}\x1b[0m" for y, x, style, text in each)
        for each in paintings
    ]
    shadow = ShadowScreen()
    assert picture("".join(map(shadow.squeeze, writes))) == picture("".join(writes))
    assert shadow.squeeze(writes[-1]) == ""


def test_other_sequences_pass_unchanged():
    assert ShadowScreen().squeeze("\x1b[?1049h") == "\x1b[?1049h"
