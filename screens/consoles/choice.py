"""Picks the console that suits the terminal, and runs the app on it. Textual is imported only after that."""

import os
import re
import sys
from typing import TYPE_CHECKING, Literal, NamedTuple, get_args

from fieldtool.errors import InputError
from fieldtool.language import _

if TYPE_CHECKING:
    from fieldtool.guide.sample import Sample
    from storage import Store

Kind = Literal["full", "lean", "line"]
KINDS = get_args(Kind)
ENCODINGS = ("utf-8", "cp1251", "cp866", "koi8-r")
THEMES = ("dark", "sunlight")
DUMB = ("dumb", "unknown")
SERIAL_TTY = re.compile(r"/dev/(tty(S|USB|ACM|AMA|SAC|THS|mxc|O|\.)|cu\.|hvc|rfcomm)")


class Console(NamedTuple):
    """What the user asked for. None leaves it to the program."""

    kind: Kind | None = None
    encoding: str | None = None
    theme: str | None = None

    def chosen_kind(self) -> Kind:
        is_legacy = self.encoding not in (None, "utf-8")
        if is_legacy and self.kind not in (None, "line"):
            raise InputError(
                _("--encoding {encoding} works only with --console line", encoding=self.encoding)
            )
        return self.kind or ("line" if is_legacy else detected_kind(os.environ.get("TERM", ""), *_terminal()))


def detected_kind(term: str, tty_name: str, is_slow: bool) -> Kind:
    """Only a serial line's speed is believed: SSH from a Mac says 9600 whatever the link."""
    if SERIAL_TTY.match(tty_name) and term not in DUMB:
        return "line" if is_slow else "lean"
    return "line" if term in DUMB else "full"


def _terminal() -> tuple[str, bool]:
    """Its name, and whether it is set to 9600 baud or less."""
    if sys.platform == "win32" or not sys.stdin.isatty():
        return "", False
    import termios

    output_speed = termios.tcgetattr(sys.stdin)[5]
    return os.ttyname(sys.stdin.fileno()), termios.B0 < output_speed <= termios.B9600


def run_app(store: "Store", console: Console, sample: "Sample | None" = None) -> None:
    kind = console.chosen_kind()
    if kind == "lean":  # Textual reads these as it is imported.
        os.environ.update(TEXTUAL_COLOR_SYSTEM="standard", TEXTUAL_DISABLE_KITTY_KEY="1")
    from screens.app import FieldApp
    from screens.consoles.hazards import survive_line_noise, winding_up_on_signals
    from screens.desk import Desk

    with Desk(store, sample) as desk:
        app = FieldApp(desk, is_lean=kind != "full", theme=console.theme)
        with winding_up_on_signals(app):
            if kind == "line":
                from screens.consoles.line.dialogue import Dialogue
                from screens.consoles.line.teletype import Teletype

                dialogue = Dialogue(app, Teletype(console.encoding))
                app.run(headless=True, size=(80, 60), auto_pilot=lambda pilot: dialogue.conduct())
            else:
                survive_line_noise()
                app.run(mouse=False)
    if app.fault:
        raise getattr(app.fault, "error", app.fault)  # A worker wraps its error.
